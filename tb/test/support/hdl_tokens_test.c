#include "model/error.h"
#include "tb/support/hdl_tokens.h"

#include <criterion/criterion.h>
#include <string.h>

/* The tokens, with a space after each. */
static const char *split(const char *text, bool is_vhdl) {
    static char joined[512];
    lcdv_tokens tokens = {0};
    *joined = '\0';
    lcdv_tokens_add(&tokens, text, is_vhdl);
    for (lcdv_span all = lcdv_tokens_all(&tokens); all.from < all.end; all.from++)
        LCDV_ADD(joined, "%s ", all.from->text);
    free(tokens.items);
    return joined;
}

Test(hdl_tokens, verilog_loses_its_comments_attributes_and_directives) {
    cr_assert_str_eq(split("`timescale 1ns/1ps\n`define A 1 \\\r\n + 2\n(* keep *) always @(*) // no\n"
                           "Q/* no */<=`A!==4'b0?1z; \\a.b = \"x\\\"//\";",
                           false),
                     "always @ ( * ) Q <= `A !== 4'b0?1z ; a.b = \"x\\\"//\" ; ");
}

Test(hdl_tokens, vhdl_tells_characters_from_ticks) {
    cr_assert_str_eq(split("A<=Bit'('1')when\xC2\xA0"
                           "c'Event else'(' -- no\n&X\"0F\"&\"--\"/=\\x y\\",
                           true),
                     "a <= bit ' ( '1' ) when c ' event else '(' & x\"0f\" & \"--\" /= \\x y\\ ");
}

Test(hdl_tokens, what_is_left_open_ends_with_the_text) {
    cr_assert_str_eq(split("a /* b", false), "a ");
    cr_assert_str_eq(split("a \"b\\", false), "a \"b\\ ");
    cr_assert_str_eq(split("a ) '", true), "a ) ' ");
    cr_assert_str_eq(split("`define", false), "");
}

Test(hdl_tokens, a_search_steps_over_brackets_and_a_token_knows_its_line) {
    lcdv_tokens tokens = {0};
    lcdv_tokens_add(&tokens, "f(a; [b; c]) /*\n*/\n Last; d", true);
    lcdv_span all = lcdv_tokens_all(&tokens);
    const lcdv_token *last = lcdv_token_find(all.from, all.end, "; :") - 1;
    cr_assert_eq(last->line, 3);
    cr_assert_eq(last->length, 4);
    cr_assert_str_eq(last->at, "Last; d");
    cr_assert_eq(lcdv_inside(all.from + 1).end + 1, last);
    cr_assert_not(lcdv_token_is(last, "las lasts blast"));
    cr_assert(lcdv_tokens_mention(all.from, all.end, last));
    cr_assert_not(lcdv_tokens_mention(all.from, last, last));
    free(tokens.items);
}
