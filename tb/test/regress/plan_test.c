#include "tb/regress/case.h"
#include "tb/test/support/shell.h"

static lcdv_module modules[5];

static lcdv_plan plan_of(size_t first, size_t count, uint64_t seed) {
    lcdv_error error;
    for (size_t i = 0; i < LCDV_COUNT(modules); i++)
        cr_assert(lcdv_module_builtin(&modules[i], i, &error));
    lcdv_plan plan = {.modules = modules + first, .module_count = count, .seed = seed, .folder = scratch("")};
    cr_assert(lcdv_plan_make(&plan, &error), "%s", error.text);
    return plan;
}

static size_t count_named(const lcdv_plan *plan, const char *part) {
    size_t count = 0;
    for (size_t i = 0; i < plan->count; i++)
        count += strstr(plan->cases[i].name, part) != NULL;
    return count;
}

Test(plan, every_module_bus_and_pace_meets_each_clock_and_oscillator) {
    static const char *const SHAPES[] = {"8bit-busy", "4bit-busy", "8bit-delay", "4bit-delay"};
    static const char *const SPEEDS[] = {"1MHz-190",  "1MHz-350",  "27MHz-190",
                                         "27MHz-270", "27MHz-350", "50MHz"};
    lcdv_plan plan = plan_of(0, 5, 1);
    for (size_t i = 0; i < 5 * LCDV_COUNT(SHAPES); i++)
        for (size_t speed = 0; speed < LCDV_COUNT(SPEEDS); speed++)
            cr_assert(count_named(
                &plan, lcdv_phrase("%s-%s-%s", modules[i / 4].name, SHAPES[i % 4], SPEEDS[speed]).text));
    for (size_t shape = 0; shape < LCDV_COUNT(SHAPES); shape++)
        cr_assert(count_named(&plan, lcdv_phrase("%s-400MHz", SHAPES[shape]).text));
    lcdv_plan_free(&plan);
}

Test(plan, each_rule_has_a_case_that_trips_it_alone) {
    lcdv_plan plan = plan_of(0, 5, 1);
    for (lcdv_rule rule = 0; rule < LCDV_RULES; rule++) {
        size_t count = 0;
        for (size_t i = 0; i < plan.count; i++)
            count += plan.cases[i].kind == LCDV_MUST_FAIL && plan.cases[i].must_trip == LCDV_RULE_BIT(rule);
        cr_assert_geq(count, rule == LCDV_E_LOW ? 1 : 5, "%s", LCDV_RULE_INFO[rule].name);
    }
    lcdv_plan_free(&plan);
}

Test(plan, a_module_alone_gets_the_cases_it_has_among_all_and_a_seed_changes_them) {
    lcdv_plan all = plan_of(0, 5, 1);
    lcdv_plan one = plan_of(3, 1, 1);
    lcdv_plan other = plan_of(3, 1, 2);
    cr_assert_eq(one.count, count_named(&all, modules[3].name));
    for (size_t i = 0; i < one.count; i++) {
        cr_assert(count_named(&all, one.cases[i].name));
        cr_assert_eq(count_named(&other, one.cases[i].name) > 0, one.cases[i].kind != LCDV_RANDOM);
    }
    lcdv_plan_free(&all);
    lcdv_plan_free(&one);
    lcdv_plan_free(&other);
}

/* A module of the user's, which `change` sets apart from the FDCC2002D. */
static lcdv_plan plan_for_another(const char *change) {
    lcdv_error error;
    assert_status(sh("sed '%s' model/modules/*2002D.ini >$T/another.ini", change), 0);
    cr_assert(lcdv_module_find(&modules[0], scratch("another.ini"), &error), "%s", error.text);
    lcdv_plan plan = {.modules = modules, .module_count = 1, .seed = 1, .folder = scratch("")};
    cr_assert(lcdv_plan_make(&plan, &error), "%s", error.text);
    cr_assert_gt(plan.count, 80);
    return plan;
}

Test(plan, another_module_meets_no_times_that_were_chosen_for_ours) {
    lcdv_plan plan = plan_for_another("");
    for (const lcdv_case *each = plan.cases; each < plan.cases + plan.count; each++) {
        if (each->kind == LCDV_RANDOM || each->is_capture)
            continue;
        lcdv_error error;
        lcdv_vector_header header;
        cr_assert(
            lcdv_vector_scan((lcdv_vector_file){each->vector, each->vector}, NULL, NULL, &header, &error));
        cr_assert(!header.drives_pins && !*header.config.board && !*header.config.master_for, "%s",
                  each->name);
        for (size_t i = 0; i < header.config.parameters.count; i++)
            cr_assert(strstr("T_SKEW_NS FOSC_MIN_HZ", header.config.parameters.items[i].name), "%s",
                      each->name);
    }
    lcdv_plan_free(&plan);
}

Test(plan, a_rule_that_asks_nothing_of_a_module_is_not_expected_to_trip) {
    lcdv_plan plan = plan_for_another(
        "s/^rows.*/rows = 1/; s/^cells.*/cells = 00-13/; s/^read-hold = [0-9]*/read-hold = 0/");
    cr_assert(count_named(&plan, "wrap-one-line"));
    for (const lcdv_case *each = plan.cases; each < plan.cases + plan.count; each++) {
        cr_assert_not(each->must_trip & LCDV_RULE_BIT(LCDV_LINE_MODE), "%s", each->name);
        cr_assert_not(each->must_trip & LCDV_RULE_BIT(LCDV_READ_HOLD), "%s", each->name);
        cr_assert(each->kind != LCDV_MUST_FAIL || each->must_trip, "%s", each->name);
    }
    lcdv_plan_free(&plan);
}

Test(plan, the_typical_board_is_kept_from_a_module_that_it_does_not_suit) {
    static const char *const CHANGES[] = {"", "s/^vih.*/vih = 3.5 V/", "s/^supply.*/supply = 2.7 V/",
                                          "s/^e-rise = [0-9]*/e-rise = 2/", "s/^e-fall = [0-9]*/e-fall = 2/"};
    for (size_t i = 0; i < LCDV_COUNT(CHANGES); i++) {
        lcdv_plan plan = plan_for_another(CHANGES[i]);
        size_t count = 0;
        for (size_t k = 0; k < plan.count; k++)
            count += strcmp(plan.cases[k].config.board, "typical") == 0;
        cr_assert_eq(count > 0, i == 0, "%s", CHANGES[i]);
        lcdv_plan_free(&plan);
    }
}

Test(plan, a_case_must_trip_its_rules_and_no_others) {
    static lcdv_run run;
    char problem[256];
    lcdv_case each = {.must_trip = LCDV_RULE_BIT(LCDV_BUSY), .may_trip = LCDV_RULE_BIT(LCDV_STALE_READ)};
    run.result.rules[LCDV_STALE_READ].verdict = run.result.rules[LCDV_WAKE_UP].verdict = LCDV_WARN;
    cr_assert(!lcdv_case_holds(&each, &run, problem, sizeof problem));
    cr_assert_str_eq(problem, "it tripped wake-up; it should have tripped busy");
    run.result.rules[LCDV_WAKE_UP].verdict = LCDV_PASS;
    run.result.rules[LCDV_BUSY].verdict = LCDV_FAIL;
    cr_assert(lcdv_case_holds(&each, &run, problem, sizeof problem));
    run.difference.found = true;
    cr_assert(!lcdv_case_holds(&each, &run, problem, sizeof problem));
}

Test(plan, two_engines_must_agree_on_transfers_margins_and_screen) {
    static lcdv_run a, b;
    lcdv_error error;
    cr_assert(lcdv_module_find(&a.result.module, "FDNC1602G", &error));
    lcdv_chip_power_on(&a.result.chip);
    b = a;
    cr_assert_str_eq(lcdv_runs_differ(&a, &b).text, "");
    b.digest++;
    cr_assert_str_eq(lcdv_runs_differ(&a, &b).text, "the transfers and findings, or their times");
    b.result.chip.ddram[15] = 'x';
    cr_assert_str_eq(lcdv_runs_differ(&a, &b).text, "row 1 of the screen");
    b.result.rules[LCDV_E_HIGH].worst.margin++;
    cr_assert_str_eq(lcdv_runs_differ(&a, &b).text, "rule e-high");
}
