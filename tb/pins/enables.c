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

/* Names that say "lcd" count for more than those that do not, and then numbered ones. */
static int likeness(const lcdv_candidate *one, const lcdv_candidate *rs) {
    const lcdv_meaning *its = &one->meaning;
    if (!could_be_an_enable_pin(one) || !lcdv_same_scope(one, rs) ||
        (its->foreign_stem && strcmp(its->stem, rs->meaning.stem) != 0))
        return 0;
    return 1 + 2 * its->says_lcd + its->numbered;
}

/* Puts the likeliest `count` first in `best`, unless the next is as likely. */
static bool find_likeliest(lcdv_signals signals, lcdv_candidates all, const lcdv_candidate *rs,
                           const lcdv_candidate *taken, size_t count, const lcdv_candidate *best[3]) {
    int scores[3] = {0};
    for (const lcdv_candidate *one = all.items; one < all.items + all.count; one++) {
        int score =
            taken && lcdv_same_tap(signals, one->bits.taps[0], taken->bits.taps[0]) ? 0 : likeness(one, rs);
        for (size_t place = 3; place-- > 0 && score > scores[place];) {
            if (place < 2) {
                scores[place + 1] = scores[place];
                best[place + 1] = best[place];
            }
            scores[place] = score;
            best[place] = one;
        }
    }
    return scores[count - 1] > scores[count];
}

/* "lcd_e[1:0]": the lower index is the first. */
static bool split_vector(lcdv_signals signals, const lcdv_candidate *rs, lcdv_candidate own[LCDV_ROLES]) {
    size_t found = 0;
    for (uint32_t i = 0; i < signals.count; i++) {
        const lcdv_signal *signal = &signals.items[i];
        lcdv_candidate one = signal->width == 2 ? lcdv_candidate_of(signal) : (lcdv_candidate){0};
        if (!likeness(&one, rs))
            continue;
        uint32_t first = lcdv_signal_index(signal, 0) > lcdv_signal_index(signal, 1);
        own[LCDV_ROLE_E] = own[LCDV_ROLE_E2] = one;
        own[LCDV_ROLE_E].bits = (lcdv_bits){{{LCDV_ON_SIGNAL, i, first}}, 1};
        own[LCDV_ROLE_E2].bits = (lcdv_bits){{{LCDV_ON_SIGNAL, i, !first}}, 1};
        found++;
    }
    return found == 1;
}

bool lcdv_pair_enables(lcdv_signals signals, lcdv_candidates all, const lcdv_candidate *rs,
                       lcdv_candidate own[LCDV_ROLES], const lcdv_candidate *given[LCDV_ROLES]) {
    const lcdv_candidate *taken = given[LCDV_ROLE_E] ? given[LCDV_ROLE_E] : given[LCDV_ROLE_E2];
    const lcdv_candidate *best[3] = {0};
    if (given[LCDV_ROLE_E] && given[LCDV_ROLE_E2])
        return true;
    if (!rs)
        return false;
    if (taken) {
        if (!find_likeliest(signals, all, rs, taken, 1, best))
            return false;
        own[given[LCDV_ROLE_E] ? LCDV_ROLE_E2 : LCDV_ROLE_E] = *best[0];
    } else if (find_likeliest(signals, all, rs, NULL, 2, best) &&
               best[0]->meaning.ordinal != best[1]->meaning.ordinal) {
        bool swapped = best[0]->meaning.ordinal > best[1]->meaning.ordinal;
        own[LCDV_ROLE_E] = *best[swapped];
        own[LCDV_ROLE_E2] = *best[!swapped];
    } else if (!split_vector(signals, rs, own)) {
        return false;
    }
    given[LCDV_ROLE_E] = &own[LCDV_ROLE_E];
    given[LCDV_ROLE_E2] = &own[LCDV_ROLE_E2];
    return true;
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
