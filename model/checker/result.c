#include "model/checker/result.h"

#include "model/chip/glass.h"

lcdv_rule_set lcdv_result_rules(const lcdv_result *result, lcdv_verdict verdict) {
    lcdv_rule_set rules = 0;
    for (lcdv_rule rule = 0; rule < LCDV_RULES; rule++)
        if (result->rules[rule].verdict == verdict)
            rules |= LCDV_RULE_BIT(rule);
    return rules;
}

bool lcdv_result_screen_in_doubt(const lcdv_result *result) {
    for (lcdv_rule rule = 0; rule < LCDV_RULES; rule++)
        if (LCDV_RULE_INFO[rule].severity == LCDV_ERROR && rule != LCDV_SCREEN &&
            result->rules[rule].violations)
            return true;
    return result->set_aside != 0;
}

lcdv_display lcdv_result_display(const lcdv_result *result, bool likely) {
    const lcdv_chip *first = likely ? lcdv_result_likely(result) : &result->chip;
    const lcdv_chip *second = likely ? &result->second_likely : &result->second_chip;
    return (lcdv_display){&result->module, {first, result->module.glass.stacked ? second : first}};
}

bool lcdv_result_likely_differs(const lcdv_result *result) {
    const lcdv_glass *glass = &result->module.glass;
    lcdv_display meant = lcdv_result_display(result, false), likely = lcdv_result_display(result, true);
    bool differs = false;
    for (int row = 0; row < lcdv_glass_rows(glass); row++) {
        differs |= lcdv_display_chip(meant, row)->display_on != lcdv_display_chip(likely, row)->display_on;
        for (int column = 0; column < glass->columns; column++)
            differs |=
                lcdv_display_cell(meant, row, column).code != lcdv_display_cell(likely, row, column).code;
    }
    return differs;
}

int lcdv_result_rank(const lcdv_result *result, lcdv_rule rule) {
    enum { WAIVED = 1, WARNING, DOUBT, WRONG_SCREEN, SCREEN_CAUSE, FAILURE, CAUSE };
    static const lcdv_rule_set MISPLACE_TEXT = LCDV_RULE_BIT(LCDV_LINE_MODE) |
                                               LCDV_RULE_BIT(LCDV_BAD_ADDRESS) |
                                               LCDV_RULE_BIT(LCDV_CGRAM_TEXT) | LCDV_INTENT_RULES;
    lcdv_verdict verdict = result->rules[rule].verdict;
    if (verdict <= LCDV_WAIVED)
        return verdict == LCDV_WAIVED ? WAIVED : 0;
    if (result->set_aside && rule == result->cause)
        return CAUSE;
    if (verdict == LCDV_FAIL)
        return rule == LCDV_SCREEN ? WRONG_SCREEN : FAILURE;
    if (verdict == LCDV_INCONCLUSIVE)
        return DOUBT;
    return result->rules[LCDV_SCREEN].verdict >= LCDV_INCONCLUSIVE && (MISPLACE_TEXT & LCDV_RULE_BIT(rule))
               ? SCREEN_CAUSE
               : WARNING;
}

size_t lcdv_result_ranked(const lcdv_result *result, lcdv_rule rules[LCDV_RULES]) {
    size_t count = 0;
    for (lcdv_rule rule = 0; rule < LCDV_RULES; rule++) {
        int rank = lcdv_result_rank(result, rule);
        if (!rank)
            continue;
        size_t place = count++;
        for (; place > 0 && rank > lcdv_result_rank(result, rules[place - 1]); place--)
            rules[place] = rules[place - 1];
        rules[place] = rule;
    }
    return count;
}

lcdv_verdict lcdv_violation_verdict(const lcdv_conditions *conditions, lcdv_rule rule) {
    if (conditions->waived & LCDV_RULE_BIT(rule))
        return LCDV_WAIVED;
    lcdv_severity severity = LCDV_RULE_INFO[rule].severity;
    bool error = severity == LCDV_ERROR || (severity == LCDV_MODULE_SIDE && conditions->own_module);
    return error ? LCDV_FAIL : LCDV_WARN;
}

static lcdv_verdict rule_verdict(const lcdv_result *result, lcdv_rule rule) {
    const lcdv_tally *tally = &result->rules[rule];
    if (!tally->violations && !tally->unsettled)
        return tally->checked ? LCDV_PASS : LCDV_NOT_MEASURED;
    lcdv_verdict verdict = lcdv_violation_verdict(&result->conditions, rule);
    return tally->violations || verdict == LCDV_WAIVED ? verdict : LCDV_INCONCLUSIVE;
}

void lcdv_result_conclude(lcdv_result *result) {
    lcdv_verdict verdict = result->writes ? LCDV_PASS : LCDV_NOT_MEASURED;
    for (lcdv_rule rule = 0; rule < LCDV_RULES; rule++) {
        lcdv_verdict own = result->rules[rule].verdict = rule_verdict(result, rule);
        if (own == LCDV_FAIL || (result->conditions.strict && own >= LCDV_WARN))
            verdict = LCDV_FAIL;
        else if (own == LCDV_INCONCLUSIVE && verdict == LCDV_PASS &&
                 LCDV_RULE_INFO[rule].severity == LCDV_ERROR)
            verdict = LCDV_INCONCLUSIVE;
    }
    /* A cause that is only a warning has still kept other rules from being judged. */
    result->verdict = verdict == LCDV_PASS && result->set_aside ? LCDV_INCONCLUSIVE : verdict;
}
