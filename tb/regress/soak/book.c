#include "tb/regress/soak/book.h"

#include "tb/regress/total.h"
#include "tb/support/memory.h"

#include <errno.h>
#include <inttypes.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

/* Far above any record. */
enum { LONGEST_LINE = 1 << 16 };

static lcdv_run *total_for(lcdv_book *book, const char *name, lcdv_error *error) {
    size_t place = 0;
    while (place < book->module_count && strcmp(book->totals[place].result.module.source, name) < 0)
        place++;
    if (place < book->module_count && strcmp(book->totals[place].result.module.source, name) == 0)
        return &book->totals[place];
    lcdv_module module;
    if (!lcdv_module_find(&module, name, error))
        return NULL;
    book->totals = lcdv_grow(book->totals, book->module_count, sizeof *book->totals);
    memmove(book->totals + place + 1, book->totals + place,
            (book->module_count++ - place) * sizeof(lcdv_run));
    lcdv_total_init(&book->totals[place], &module);
    return &book->totals[place];
}

static lcdv_words key_of(int64_t seed) {
    return lcdv_phrase("%" PRId64, seed);
}

bool lcdv_book_has(const lcdv_book *book, int64_t seed) {
    return json_object_get(book->seen, key_of(seed).text) != NULL;
}

bool lcdv_book_add(lcdv_book *book, const lcdv_record *record, lcdv_error *error) {
    json_t *earlier = json_object_get(book->seen, key_of(record->seed).text);
    bool passed = !*record->problem;
    if (earlier && (passed || json_is_false(earlier)))
        return true;
    lcdv_run *total = total_for(book, record->module, error);
    if (!total)
        return false;
    lcdv_total_add(total, &record->run, ~(lcdv_rule_set)0);
    book->seen = book->seen ? book->seen : json_object();
    json_object_set_new(book->seen, key_of(record->seed).text, json_boolean(passed));
    book->mixed |= book->seeds && strcmp(book->stamp, record->stamp) != 0;
    LCDV_SET(book->stamp, "%s", record->stamp);
    book->seeds += !earlier;
    if (!passed && book->failed < LCDV_MOST_FAILURES) {
        book->failures[book->failed].seed = record->seed;
        LCDV_SET(book->failures[book->failed].problem, "%s", record->problem);
    }
    book->failed += !passed;
    return true;
}

bool lcdv_book_read(lcdv_book *book, const char *path, const char *stamp, lcdv_error *error) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return lcdv_fail(error, "%s: %s", path, strerror(errno));
    lcdv_record *record = lcdv_allocate(1, sizeof *record);
    char *line = lcdv_allocate(LONGEST_LINE, 1);
    bool good = true;
    for (int number = 1; good && fgets(line, LONGEST_LINE, file); number++) {
        if (*line && !line[strspn(line, " \t\r\n")])
            continue;
        if (!lcdv_record_read(record, line))
            good = (*line == '{' && feof(file)) ||
                   lcdv_fail(error, "%s:%d: this is no record of a soak", path, number);
        else if (stamp && strcmp(stamp, record->stamp) != 0)
            book->stale++;
        else
            good = lcdv_book_add(book, record, error) || lcdv_fail_at(error, path, number);
    }
    good = good && (!ferror(file) || lcdv_fail(error, "%s: %s", path, strerror(errno)));
    free(line);
    free(record);
    fclose(file);
    return good;
}

void lcdv_book_print(FILE *out, const lcdv_book *book) {
    lcdv_coverage coverage = {0};
    uint64_t transfers = 0;
    uint64_t requests = 0;
    size_t hit = 0;
    for (size_t i = 0; i < book->module_count; i++) {
        lcdv_coverage_merge(&coverage, &book->totals[i].coverage);
        transfers += book->totals[i].result.transfers;
        requests += book->totals[i].compared.requests;
    }
    for (size_t point = 0; point < LCDV_COVER_POINTS; point++)
        hit += lcdv_point_hits(&coverage, point) > 0;
    lcdv_write_margins(out, &(lcdv_report){.runs = book->totals, .count = book->module_count});
    fprintf(out, "\n%" PRIu64 " transfers, %" PRIu64 " of them asked for and the rest polls.\n", transfers,
            requests);
    fprintf(out, "Functional coverage: %zu of %d points, some of which only a directed vector can reach.\n",
            hit, LCDV_COVER_POINTS);
    if (book->stale)
        fprintf(out,
                "%" PRIu64
                " earlier records are of another program, RTL or set of modules, and do not count.\n",
                book->stale);
    if (book->mixed)
        fputs("These records are not all of one program, RTL and set of modules.\n", out);
    for (size_t i = 0; i < book->failed && i < LCDV_MOST_FAILURES; i++)
        fprintf(out, "FAILED seed %" PRId64 ": %s\n", book->failures[i].seed, book->failures[i].problem);
    fprintf(out, "%" PRIu64 " passed, %" PRIu64 " failed\n", book->seeds - book->failed, book->failed);
}

void lcdv_book_free(lcdv_book *book) {
    json_decref(book->seen);
    free(book->totals);
}
