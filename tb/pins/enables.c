#include "tb/pins/enables.h"

#include <string.h>

enum { MOST_LISTED = 4 };

static bool could_be_an_enable_pin(const lcdv_candidate *one) {
    return one->meaning.role == LCDV_ROLE_E && !one->meaning.internal && one->meaning.direction != LCDV_INPUT;
}

bool lcdv_is_second_enable(const lcdv_candidate *other, const lcdv_candidate *e) {
    const lcdv_meaning *its = &other->meaning, *first = &e->meaning;
    return could_be_an_enable_pin(other) && lcdv_same_scope(other, e) && (its->numbered || first->numbered) &&
           (strcmp(its->stem, first->stem) == 0 || (its->numbered && !its->foreign_stem));
}

/* Further in, one with no number is the same pin on its way out. */
static bool deserves_a_word(const lcdv_candidate *other, const lcdv_candidate *e) {
    const lcdv_meaning *its = &other->meaning;
    bool within = other->scope_length > e->scope_length && memcmp(other->path, e->path, e->scope_length) == 0;
    if (!could_be_an_enable_pin(other))
        return false;
    if (lcdv_same_scope(other, e))
        return its->says_lcd || !its->foreign || lcdv_is_second_enable(other, e);
    return (its->says_lcd || its->exact) && !its->foreign_stem &&
           (!within || (its->numbered && !lcdv_same_family(other, e)));
}

void lcdv_list_other_enables(lcdv_signals signals, lcdv_candidates all, const lcdv_candidate *const *taken,
                             size_t count, lcdv_bits_name *names) {
    size_t found = 0;
    *names->text = '\0';
    for (const lcdv_candidate *one = all.items; count && one < all.items + all.count; one++) {
        bool is_other = deserves_a_word(one, *taken);
        for (size_t i = 0; is_other && i < count; i++)
            is_other = !lcdv_same_tap(signals, one->bits.taps[0], taken[i]->bits.taps[0]);
        if (is_other && found++ < MOST_LISTED)
            LCDV_ADD(names->text, "%s%.80s", found > 1 ? ", " : "",
                     lcdv_bits_text(signals.items, one->bits.taps, 1).text);
    }
    if (found > MOST_LISTED)
        LCDV_ADD(names->text, " and %zu more", found - MOST_LISTED);
}
