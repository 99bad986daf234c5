#include "model/checker/result.h"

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
    return false;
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
    result->verdict = verdict;
}
