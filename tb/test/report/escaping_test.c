/* Users' text, from the screen, an expectation or a file's name, stays text in every output. */
#include "tb/test/support/lockstep.h"

static void run_with_markup(void) {
    scratch_file("<b>&'.vec", "text \"<script>&\\\"]]>\"\nexpect 1 \"</pre><i>\"\n");
    outcome ran = sh("cd $T; lcdv run *.vec --html r.html --junit r.xml --json r.json " QUICK);
    assert_status(ran, 1);
}

TestSuite(escaping, .init = run_with_markup);

static void assert_no_markup(const char *text) {
    static const char *const MARKUP[] = {"<script", "<b>&", "</pre><i>", "]]>"};
    for (size_t i = 0; i < sizeof MARKUP / sizeof *MARKUP; i++)
        assert_lacks(text, MARKUP[i]);
    assert_contains(text, "&lt;script&gt;&amp;");
    assert_contains(text, "&lt;b&gt;&amp;");
}

Test(escaping, the_page_keeps_users_text_as_text_and_loads_nothing) {
    const char *page = slurp(scratch("r.html"));
    assert_no_markup(page);
    assert_lacks(page, "src=");
    assert_lacks(page, "<link");
}

Test(escaping, an_xml_parser_reads_users_text_back_from_junit) {
    assert_no_markup(slurp(scratch("r.xml")));
    outcome parsed = sh("xmllint --xpath 'string(//system-out)' $T/r.xml");
    assert_status(parsed, 0);
    assert_contains(parsed.out, "|<script>&\"]]>");
}

Test(escaping, json_keeps_users_text_as_text) {
    const char *document = slurp(scratch("r.json"));
    assert_json_text(document, "runs/0/screen/0", "<script>&\"]]>   ");
    assert_json_text(document, "source", "<b>&'.vec");
}
