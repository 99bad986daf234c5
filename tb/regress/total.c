#include "tb/regress/total.h"

#include <string.h>

void lcdv_total_init(lcdv_run *total, const lcdv_module *module) {
    memset(total, 0, sizeof *total);
    total->result.module = *module;
    total->result.conditions = (lcdv_conditions){.fosc_hz = LCDV_FOSC_HZ, .own_module = true};
    LCDV_SET(total->description, "the worst over all cases");
    lcdv_module_power_on(module, &total->result.chip);
}

static void add_tally(lcdv_tally *total, const lcdv_tally *more) {
    bool worse = more->worst.measured && (!total->worst.measured || more->worst.margin < total->worst.margin);
    if (worse)
        total->worst = more->worst;
    if (more->violations && (worse || !total->violations))
        total->excerpt = more->excerpt;
    if (more->violations && !total->violations)
        total->first = more->first;
    total->checked += more->checked;
    total->violations += more->violations;
}

void lcdv_total_add(lcdv_run *total, const lcdv_run *run, lcdv_rule_set rules) {
    lcdv_result *sum = &total->result;
    const lcdv_result *more = &run->result;
    for (lcdv_rule rule = 0; rule < LCDV_RULES; rule++)
        if (rules & LCDV_RULE_BIT(rule))
            add_tally(&sum->rules[rule], &more->rules[rule]);
    if (rules & LCDV_RULE_BIT(LCDV_BUSY))
        sum->lowest_fosc_hz = lcdv_max(sum->lowest_fosc_hz, more->lowest_fosc_hz);
    sum->strobes += more->strobes;
    sum->transfers += more->transfers;
    sum->writes += more->writes;
    sum->data_reads += more->data_reads;
    sum->status_reads += more->status_reads;
    total->compared.requests += run->compared.requests;
    total->compared.responses += run->compared.responses;
    total->compared.reads += run->compared.reads;
    total->compared.busy_windows += run->compared.busy_windows;
    total->compared.states += run->compared.states;
    total->compared.views += run->compared.views;
    lcdv_coverage_merge(&total->coverage, &run->coverage);
    lcdv_result_conclude(sum);
}
