/* An assertion with an `else` does only what that says, so one that prints or counts would fail unseen. */
#include "tb/sim/sources/repairs.h"

/* The last token of a statement, or `end`. */
static const lcdv_token *last_of(const lcdv_token *at, const lcdv_token *end) {
    for (int depth = 0, open_ifs = 0; at < end; at += at->span) {
        bool closes = lcdv_token_is(at, "end endcase");
        depth += lcdv_token_is(at, "begin case casex casez") - closes;
        open_ifs += !depth && lcdv_token_is(at, "if");
        if (depth || !(closes || lcdv_token_is(at, ";")))
            continue;
        at += closes && lcdv_token_is(at + 1, ":") ? 2 : 0;
        if (!lcdv_token_is(at + 1, "else") || !open_ifs--)
            return at;
    }
    return end;
}

/* What follows the `else` of the assertion that starts here; or nothing. */
static lcdv_span failure_action(const lcdv_token *at, const lcdv_token *end) {
    const lcdv_token *open = at + 1;
    while (lcdv_token_is(open, "property final # 0"))
        open++;
    const lcdv_token *next = open + open->span;
    if (!lcdv_token_is(at, "assert assume") || !lcdv_token_is(open, "(") || lcdv_token_is(next, ";"))
        return (lcdv_span){0};
    next = lcdv_token_is(next, "else") ? next : last_of(next, end) + 1;
    return lcdv_token_is(next, "else") ? (lcdv_span){next + 1, last_of(next + 1, end) + 1} : (lcdv_span){0};
}

void lcdv_repair_quiet_assertions(lcdv_hdl_text *design) {
    lcdv_span all = lcdv_tokens_all(&design->tokens);
    for (const lcdv_token *at = all.from; at < all.end; at++) {
        lcdv_span action = failure_action(at, all.end);
        if (lcdv_span_is_empty(action) || action.end > all.end ||
            lcdv_token_find(action.from, action.end, "$error $fatal $warning $info") < action.end)
            continue;
        const char *after = action.end[-1].at + action.end[-1].length;
        lcdv_flat_edit(&design->flat, action.from->at, action.from->at, "begin $error; ");
        lcdv_flat_edit(&design->flat, after, after, " end");
    }
    lcdv_hdl_text_apply(design);
}
