/* `make coverage` must be able to fail. */
#include "tb/evidence/coverage/measure.h"
#include "tb/report/cover_points.h"
#include "tb/test/support/shell.h"

static lcdv_reasons reasons;
static lcdv_error error;

/* Of `count` points, named from p0 up, the first `reached` are. */
static lcdv_score score(size_t count, size_t reached, const char *exclusions) {
    lcdv_measure measure = {.kind = "line", .floor_percent = 95};
    for (size_t i = 0; i < 2 * count; i++)
        lcdv_measure_note(&measure, lcdv_phrase("p%zu", i % count).text, i < reached);
    lcdv_reasons_free(&reasons);
    cr_assert(lcdv_reasons_read(&reasons, scratch_file("exclusions.txt", exclusions), &error), "%s",
              error.text);
    FILE *out = fopen(scratch("out"), "w");
    lcdv_score found = lcdv_measure_score(&measure, &reasons, out, out);
    fclose(out);
    lcdv_measure_free(&measure);
    return found;
}

Test(coverage, a_floor_holds_when_met_exactly_and_never_on_nothing) {
    cr_assert(score(100, 95, "").holds);
    cr_assert_not(score(100, 94, "").holds);
    assert_contains(slurp(scratch("out")), "missed    line p94\n");
    cr_assert_not(score(0, 0, "").holds);
}

Test(coverage, an_exclusion_must_be_needed) {
    const char *exclusions = "It cannot\nhappen.\n  - line p9\n";
    cr_assert(score(10, 9, exclusions).holds && lcdv_reasons_all_used(&reasons, &error));
    assert_contains(slurp(scratch("out")), "excluded  line p9: It cannot happen.");
    cr_assert_not(score(10, 10, exclusions).holds);
    cr_assert(score(9, 9, exclusions).holds);
    cr_assert_not(lcdv_reasons_all_used(&reasons, &error));
    assert_contains(error.text, "exclusions.txt:3");
}

Test(coverage, a_toggle_needs_a_rise_and_a_fall) {
    lcdv_measure lines = {0}, toggles = {0};
    const char *counts = "C '\1f\2rtl/a.v\1l\0027\1page\2v_toggle/a\1o\2once' 2\n"
                         "C '\1f\2rtl/a.v\1l\0027\1page\2v_toggle/a\1o\2twice' 3\n"
                         "C '\1f\2rtl/a.v\1l\0029\1page\2v_branch/a\1o\2else' 0\n";
    cr_assert(lcdv_read_verilator_counts(scratch_file("counts", counts), &lines, &toggles, &error));
    cr_assert(toggles.count == 2 && !toggles.points[0].reached && toggles.points[1].reached);
    cr_assert_str_eq(lines.points[0].name, "a.v:9:else");
    cr_assert_not(lines.points[0].reached);
    cr_assert_not(lcdv_read_verilator_counts(scratch_file("empty", ""), &lines, &toggles, &error));
    lcdv_measure_free(&lines);
    lcdv_measure_free(&toggles);
}

Test(coverage, a_toggle_whose_ways_are_counted_apart_is_one_point_with_the_same_meaning) {
    lcdv_measure lines = {0}, toggles = {0};
    const char *counts = "C '\1f\2a.v\1page\2v_toggle/a\1o\2once[3]:0->1' 1\n"
                         "C '\1f\2a.v\1page\2v_toggle/a\1o\2once[3]:1->0' 1\n"
                         "C '\1f\2a.v\1page\2v_toggle/a\1o\2twice:0->1' 2\n"
                         "C '\1f\2a.v\1page\2v_toggle/a\1o\2twice:1->0' 1\n";
    cr_assert(lcdv_read_verilator_counts(scratch_file("counts", counts), &lines, &toggles, &error));
    cr_assert(toggles.count == 2 && !toggles.points[0].reached && toggles.points[1].reached);
    cr_assert_str_eq(toggles.points[0].name, "a.v:once[3]");
    lcdv_measure_free(&toggles);
}

Test(coverage, each_counter_of_the_plan_has_a_name_of_its_own) {
    lcdv_measure names = {0};
    lcdv_coverage one = {.wrap[1][2][1] = 1};
    for (size_t point = 0; point < LCDV_COVER_POINTS; point++) {
        lcdv_measure_note(&names, lcdv_point_name(point).text, true);
        cr_assert_eq(lcdv_point_hits(&one, point),
                     strcmp(lcdv_point_name(point).text, "wrap.67-00.cursor.4-bit") == 0);
    }
    cr_assert_eq(names.count, LCDV_COVER_POINTS);
    lcdv_measure_free(&names);
}
