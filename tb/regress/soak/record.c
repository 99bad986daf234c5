#include "tb/regress/soak/record.h"

#include <jansson.h>
#include <string.h>

enum { FORMAT = 1 };

#define COUNT(name, field)                                                                                   \
    { name, offsetof(lcdv_run, field) }

static const struct {
    const char *name;
    size_t offset;
} COUNTS[] = {
    COUNT("transfers", result.transfers), COUNT("writes", result.writes),
    COUNT("requests", compared.requests), COUNT("responses", compared.responses),
    COUNT("reads", compared.reads),       COUNT("busy_windows", compared.busy_windows),
    COUNT("states", compared.states),     COUNT("views", compared.views),
};

static void put_line(FILE *out, json_t *record) {
    json_dumpf(record, out, JSON_COMPACT);
    fputc('\n', out);
    fflush(out);
    json_decref(record);
}

/* A rule is [checked, violations], and then [margin, value, limit] if it has a worst case. */
static json_t *rules_of(const lcdv_result *result, lcdv_rule_set left_out) {
    json_t *rules = json_object();
    for (lcdv_rule rule = 0; rule < LCDV_RULES; rule++) {
        const lcdv_tally *tally = &result->rules[rule];
        if (tally->checked && !(left_out & LCDV_RULE_BIT(rule)))
            json_object_set_new(rules, LCDV_RULE_INFO[rule].name,
                                json_pack(tally->worst.measured ? "[IIIII]" : "[II]",
                                          (json_int_t)tally->checked, (json_int_t)tally->violations,
                                          (json_int_t)tally->worst.margin, (json_int_t)tally->worst.value,
                                          (json_int_t)tally->worst.limit));
    }
    return rules;
}

void lcdv_record_write(FILE *out, uint64_t seed, const lcdv_case *each, const lcdv_case_result *outcome) {
    const lcdv_run *run = &outcome->job.run;
    json_t *coverage = json_array();
    for (size_t point = 0; point < LCDV_COVER_POINTS; point++)
        json_array_append_new(coverage, json_integer((json_int_t)lcdv_point_hits(&run->coverage, point)));
    json_t *record = json_pack("{si sI ss ss ss so}", "soak", FORMAT, "seed", (json_int_t)seed, "module",
                               each->module->source, "case", each->name, "problem", outcome->problem, "rules",
                               rules_of(&run->result, each->may_trip));
    for (size_t i = 0; i < LCDV_COUNT(COUNTS); i++) {
        json_int_t count = 0;
        memcpy(&count, (const char *)run + COUNTS[i].offset, sizeof count);
        json_object_set_new(record, COUNTS[i].name, json_integer(count));
    }
    json_object_set_new(record, "coverage", coverage);
    put_line(out, record);
}

void lcdv_record_copy(FILE *out, const char *line, const char *stamp) {
    json_t *record = json_loads(line, 0, NULL);
    json_object_set_new(record, "stamp", json_string(stamp));
    put_line(out, record);
}

static void read_figures(lcdv_run *run, const json_t *record, const json_t *rules, const json_t *coverage) {
    uint64_t hits[LCDV_COVER_POINTS];
    for (size_t point = 0; point < LCDV_COVER_POINTS; point++)
        hits[point] = (uint64_t)json_integer_value(json_array_get(coverage, point));
    memcpy(&run->coverage, hits, sizeof hits);
    for (size_t i = 0; i < LCDV_COUNT(COUNTS); i++) {
        json_int_t count = json_integer_value(json_object_get(record, COUNTS[i].name));
        memcpy((char *)run + COUNTS[i].offset, &count, sizeof count);
    }
    for (lcdv_rule rule = 0; rule < LCDV_RULES; rule++) {
        const json_t *figures = json_object_get(rules, LCDV_RULE_INFO[rule].name);
        lcdv_tally *tally = &run->result.rules[rule];
        tally->checked = (uint64_t)json_integer_value(json_array_get(figures, 0));
        tally->violations = (uint64_t)json_integer_value(json_array_get(figures, 1));
        tally->worst.measured = json_array_size(figures) > 2;
        tally->worst.margin = json_integer_value(json_array_get(figures, 2));
        tally->worst.value = json_integer_value(json_array_get(figures, 3));
        tally->worst.limit = json_integer_value(json_array_get(figures, 4));
    }
}

bool lcdv_record_read(lcdv_record *record, const char *line) {
    json_t *parsed = json_loads(line, 0, NULL);
    json_t *rules = NULL;
    json_t *coverage = NULL;
    json_int_t seed = 0;
    int format = 0;
    const char *stamp = "";
    const char *module = NULL;
    const char *problem = NULL;
    bool good =
        json_unpack(parsed, "{si sI s?s ss ss so so}", "soak", &format, "seed", &seed, "stamp", &stamp,
                    "module", &module, "problem", &problem, "rules", &rules, "coverage", &coverage) == 0 &&
        format == FORMAT && seed >= 0;
    if (good) {
        memset(record, 0, sizeof *record);
        record->seed = seed;
        LCDV_SET(record->stamp, "%s", stamp);
        LCDV_SET(record->module, "%s", module);
        LCDV_SET(record->problem, "%s", problem);
        /* Another version's plan numbers its points in another way. */
        read_figures(&record->run, parsed, rules,
                     json_array_size(coverage) == LCDV_COVER_POINTS ? coverage : NULL);
    }
    json_decref(parsed);
    return good;
}
