/* The text that each repair of a Verilog design gives. */
#include "model/units.h"
#include "tb/sim/sources/repairs.h"
#include "tb/test/support/cases.h"

#include <ctype.h>

/* With a blank only between two words; "" if the repair has changed nothing. */
static const char *repaired(void (*repair)(lcdv_hdl_text *), const char *rest_of_module) {
    static char tidy[4096];
    char source[1024], *to = tidy;
    LCDV_SET(source, "module m %s endmodule", rest_of_module);
    lcdv_hdl_text text = lcdv_hdl_text_of(strdup(source), false);
    repair(&text);
    const char *end = strstr(text.flat.text, "endmodule");
    for (const char *at = text.flat.text + strlen("module m ");
         strcmp(text.flat.text, source) != 0 && at < end; at++)
        if (*at != ' ' || (at + 1 < end && to > tidy && isalnum(to[-1]) && isalnum(at[1])))
            *to++ = *at;
    *to = '\0';
    lcdv_hdl_text_free(&text);
    return tidy;
}

Test(repairs, a_second_declaration_is_renamed_and_hands_on_what_it_adds) {
    expect_cases(repaired(lcdv_repair_declarations, given),
                 {"(output [1:0] y, z); reg [1:0] y = 1;",
                  "(output reg[1:0]y,output[1:0]z);reg[1:0]lcdv_again2=1;initial y=1;"},
                 {"(output reg y); reg y;", "(output reg y);reg lcdv_again1;"},
                 {"(input a); reg a;", "(input a);reg lcdv_again1;"},
                 {"(output y); wire y = 0;", "(output y);wire lcdv_again1=0;assign y=0;"},
                 {"(y, z); output y; output z, y, w;", "(y,z);output y;output z;wire lcdv_again4;output w;"},
                 {"; wire a; wire a; wire a;", ";wire a;wire lcdv_again1;wire lcdv_again2;"},
                 {"(y); output y; reg y;", ""}, {"(y); wire y; output y;", ""}, {"(input a, input a);", ""},
                 {"#(parameter p = 1) (); wire p;", ""}, {"(input p); parameter p = 1;", ""},
                 {"; wire a; begin wire a; end", ""}, {"; begin wire a; end wire a;", ""});
}

Test(repairs, last_commas_go_and_every_instance_gets_a_name_of_its_own) {
    expect_cases(
        repaired(lcdv_repair_declarations, given),
        {"#(p = 1,) (input a,); c #(1,) u (.a(a),); c v (a,);", "#(p=1)(input a);c#(1)u(.a(a));c v(a,);"},
        {"(input u); c v (); c u (); c (.a(u)); m (u);",
         "(input u);c v();c lcdv_instance1();c lcdv_instance2(.a(u));m lcdv_instance3(u);"},
        {"; initial t (a);", ""});
}

Test(repairs, a_number_loses_the_digits_that_its_width_has_no_room_for) {
    expect_cases(repaired(lcdv_repair_literals, given),
                 {"3'hF 4'sb1_0110 2'o7 2'hx 5'hz3", "3'b111 4'sb0110 2'b11 2'bxx 5'bz0011"},
                 {"3'b1010", "3'b010"}, {"4'hF 3'h7 3'b0001 4'd99 0'h1 'hFF 8'hz", ""});
}

Test(repairs, an_assertion_whose_else_is_quiet_gets_an_error) {
    expect_cases(
        repaired(lcdv_repair_quiet_assertions, given),
        {"assert (a) else n++; x;", "assert(a)else begin$error;n++;end x;"},
        {"assume property (a) ok; else begin : b p; q; end : b x;",
         "assume property(a)ok;else begin$error;begin:b p;q;end:b end x;"},
        {"assert (a) else if (b) p; else q; else r;", "assert(a)else begin$error;if(b)p;else q;end else r;"},
        {"assert (a) else begin if (b) p; end else r;",
         "assert(a)else begin$error;begin if(b)p;end end else r;"},
        {"assert (a) else case (b) 1: p; endcase x;", "assert(a)else begin$error;case(b)1:p;endcase end x;"},
        {"assert (a) else $fatal(1);", ""}, {"if (b) assert (a); else p;", ""}, {"assert (a) p; q;", ""},
        {"if (a) p; else q;", ""}, {"assert a else p;", ""}, {"assert (a) else begin p;", ""});
}

/* The variables that are split into a value and where it floats. */
static const char *split_names(const char *rest_of_module) {
    static char names[64];
    *names = '\0';
    for (const char *at = repaired(lcdv_repair_held_z, rest_of_module); (at = strstr(at, "bufif0 ")); at++)
        LCDV_ADD(names, "%c", at[strlen("bufif0 ")]);
    return names;
}

#define Q "(inout p, output o); reg [1:0] q; reg r; wire w; "

Test(repairs, a_variable_is_split_only_if_z_can_reach_it) {
    expect_cases(
        split_names(given), {Q "initial q = (2'bz);", "q"}, {Q "initial q <= #0.5 a ? b ? 1 : 'z : 0;", "q"},
        {Q "initial q[i] = {a, {N{1'bz}}};", "q"}, {Q "initial {q[r], a} = 2'bzz;", "q"},
        {Q "initial begin r = q[0]; q = 2'bz; end", "qr"}, {Q "reg s = 1'bz;", "s"},
        {Q "assign w = 1'bz; initial r = w;", "rw"}, {Q "wire v = 1'bz; initial r = v;", "rv"},
        {Q "initial r = 1'bz; assign w = r;", "r"}, {Q "parameter K = 2'bz; initial q = K;", "q"},
        {Q "parameter K = 2'bz; initial r = K[0];", ""}, {Q "parameter K = K; initial r = K;", ""},
        {Q "assign w = 1'bz; assign w = a; initial r = w;", ""},
        {Q "assign w = 1'bz; c u (w); initial r = w;", ""}, {Q "assign o = 1'bz; initial r = o;", ""},
        {Q "initial begin p = 1'bz; r = p; end", "p"}, {Q "initial r = a & b & 1'bz;", ""},
        {Q "initial q = \"z\";", ""}, {Q "initial begin q = 2'bz; r = q + 1; end", "q"},
        {Q "initial begin q = 2'bz; r = (q) + (q); r = {q} + 1; end", "q"},
        {Q "function f; r = 1'bz; endfunction", ""},
        {Q "reg m [0:1]; integer n; initial begin m[0] = 1'bz; n = 'bz; end", ""},
        {Q "assign w = 0; initial r = 1'bz;", "r"});
}

#define HALVES(type, name, range)                                                                            \
    type name "__value;" type name "__floats;bufif0 " name "__pad" range "(" name "," name "__value," name   \
              "__floats);"

Test(repairs, each_assignment_to_it_is_made_twice_and_a_process_reads_its_value) {
    expect_cases(
        repaired(lcdv_repair_held_z, given),
        {"(q); output [1:0] q; reg [1:0] q; always if (q) q <= #1 a ? 2'bz1 : q + 1; assign y = q; c u (q, "
         "v.q);",
         "(q);output[1:0]q;wire[1:0]q;" HALVES(
             "reg[1:0]", "q", "[1:0]") "always if(q__value)begin{q__floats}<=#1(a?2'b10:(1'b0&(q__value+1)));"
                                       "{q__value}<=#1(a?2'b01:((q__value+1)));end assign y=q;c u(q,v.q);"},
        {"; reg q; wire w; assign w = 1'bz, y = 0; initial {a, q} = {2{w}}; initial b = v.q;",
         ";wire q;" HALVES("reg ", "q", "") "wire w;" HALVES(
             "wire ", "w",
             "") "assign{w__floats}=1'b1,{w__value}=1'b0,y=0;initial begin{q__floats}={2{w__floats}};"
                 "{a,q__value}={2{w__value}};end initial b=v.q;"},
        {"(inout reg q = 1'bz); initial a = q;", "(inout wire q);reg q__value=1'b0;reg q__floats=1'b1;bufif0 "
                                                 "q__pad(q,q__value,q__floats);initial a=q;"});
}
