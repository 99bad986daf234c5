#include "tb/pins/names.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WORDS = 12, WORD_SIZE = 24, LONGEST_ROLE_IN_WORDS = 3 };

typedef struct words {
    char at[MOST_WORDS + 1][WORD_SIZE]; /* "" once a word has been understood */
    size_t count;
} words;

/* Each list has a space at both ends. Where a name fits several rows, the first counts. */
static const struct {
    lcdv_role role;
    const char *exact, *usual, *beside_lcd;
} ROLE_WORDS[] = {
    {LCDV_ROLE_RS, " rs ", " regsel regselect registerselect ", " dc cd a0 "},
    {LCDV_ROLE_RW, " rw ", " rnw rwn rwb readwrite rdwr rdnwr ", " wr nwr wrn "},
    {LCDV_ROLE_OE, " oe outen outenable outputen outputenable ", " t tri tristate drive ", " "},
    {LCDV_ROLE_E, " e ", " en ena enable ", " enb strobe stb "},
    {LCDV_ROLE_RST, " rst reset ", " arst areset srst sreset sysrst sysreset preset hreset ", " "},
    {LCDV_ROLE_CLK, " clk clock ", " sysclk mclk aclk pclk hclk gclk clkin osc xtal ", " "},
    {LCDV_ROLE_DB, " db ", " data dat d dq databus dbus datalines nibble ", " bus "},
};
static const char LCD_WORDS[] = " lcd clcd charlcd hd 44780 1602 2004 disp display ";
static const char INPUT_WORDS[] = " i in input ni ibuf ", OUTPUT_WORDS[] = " o out output no obuf ";
static const char INOUT_WORDS[] = " io inout ", LOW_WORDS[] = " n ni no b l low ";
static const char INTERNAL_WORDS[] = " reg r q d ff next nxt int internal tmp prev last old sync dly ";
static const char PLAIN_WORDS[] = " s sig signal w wire net pin pins pad port line tb ";
static const char ORDINAL_WORDS[] =
    " 0 1 2 3 4 01 02 a b first second nd top bot bottom upper lower left right hi lo aux alt other extra ";
static const char FIRST_WORDS[] = " a first top upper left hi ";
static const char PORT_WORDS[] = " p pa pb pc pd pe pf pg ph gp gpio ch channel pin ";

/* The word's place in the list, or NULL. */
static const char *among(const char *list, const char *word) {
    size_t length = strlen(word);
    for (const char *at = list; length && (at = strstr(at + 1, word));)
        if (at[-1] == ' ' && at[length] == ' ')
            return at;
    return NULL;
}

static bool is_role_word(const char *word) {
    for (size_t i = 0; i < LCDV_COUNT(ROLE_WORDS); i++)
        if (among(ROLE_WORDS[i].exact, word) || among(ROLE_WORDS[i].usual, word))
            return true;
    return false;
}

static void push(words *name, const char *word, size_t length) {
    if (length && name->count < MOST_WORDS)
        memcpy(name->at[name->count++], word, length);
}

/* Parts what was written as one word: "lcdrs", "rsout", "nreset". */
static void push_unglued(words *name, const char *word) {
    static const char *const ENDINGS[] = {"out", "in", "lcd", "n"};
    if (strncmp(word, "lcd", 3) == 0) {
        push(name, word, 3);
        word += 3;
    }
    size_t length = strlen(word), cut = 0;
    if (*word == 'n' && (among(" rst reset ", word + 1) || strcmp(word, "noe") == 0))
        cut = 1;
    for (size_t i = 0; i < LCDV_COUNT(ENDINGS) && !cut && !is_role_word(word); i++) {
        size_t ending = strlen(ENDINGS[i]);
        char start[WORD_SIZE] = "";
        if (length > ending && strcmp(word + length - ending, ENDINGS[i]) == 0)
            memcpy(start, word, length - ending);
        /* "oen" is an enable of either polarity, so it stays a word that we do not know. */
        cut = is_role_word(start) && strcmp(word, "oen") != 0 ? length - ending : 0;
    }
    push(name, word, cut);
    push(name, word + cut, length - cut);
}

static bool starts_word(const unsigned char *at) {
    return !isdigit(at[-1]) != !isdigit(*at) || (islower(at[-1]) && isupper(*at));
}

static words split(const char *leaf) {
    words name = {0};
    for (const unsigned char *at = (const unsigned char *)leaf; *at;) {
        char word[WORD_SIZE] = "";
        size_t length = 0;
        for (; isalnum(*at) && (!length || !starts_word(at)); at++)
            if (length < WORD_SIZE - 1)
                word[length++] = (char)tolower(*at);
        if (length)
            push_unglued(&name, word);
        else
            at++;
    }
    return name;
}

static bool is_number(const char *word) {
    return isdigit((unsigned char)*word);
}

/* Takes the longest run of words that spells something in the list, and returns its place there. */
static const char *take(words *name, const char *list) {
    for (size_t span = LONGEST_ROLE_IN_WORDS; span > 0; span--)
        for (size_t first = 0; first + span <= name->count; first++) {
            char joined[LONGEST_ROLE_IN_WORDS * WORD_SIZE], *end = joined;
            for (size_t i = first; i < first + span; i++)
                end = stpcpy(end, *name->at[i] ? name->at[i] : "?");
            const char *found = among(list, joined);
            for (size_t i = first; found && i < first + span; i++)
                name->at[i][0] = '\0';
            if (found)
                return found;
        }
    return NULL;
}

static const char *take_row(words *name, size_t row, lcdv_meaning *meaning) {
    const char *found = take(name, ROLE_WORDS[row].exact);
    meaning->exact = found;
    if (!found)
        found = take(name, ROLE_WORDS[row].usual);
    return found || !meaning->says_lcd ? found : take(name, ROLE_WORDS[row].beside_lcd);
}

static void take_role(words *name, lcdv_meaning *meaning) {
    const size_t data_row = LCDV_COUNT(ROLE_WORDS) - 1;
    const char *found = NULL;
    for (size_t row = 0; row <= data_row && !found; row++)
        if ((found = take_row(name, row, meaning)))
            meaning->role = ROLE_WORDS[row].role;
    if (meaning->role == LCDV_ROLE_DB)
        meaning->data_word = found;
    if (meaning->role != LCDV_ROLE_E && meaning->role != LCDV_ROLE_OE)
        return;
    /* "data_e" enables the data's drivers. A tristate control is the enable's opposite. */
    lcdv_meaning data = *meaning;
    const char *data_word = take_row(name, data_row, &data);
    meaning->active_low = found && *found == 't';
    if (data_word) {
        meaning->exact &= meaning->role == LCDV_ROLE_OE;
        meaning->role = LCDV_ROLE_OE;
        meaning->data_word = data_word;
    }
}

/* The number of one data wire, or the "4-7" in the name of four. */
static void take_index(words *name, const lcdv_signal *signal, lcdv_meaning *meaning) {
    for (size_t i = name->count; i-- > 1;) {
        char *word = name->at[i];
        if (signal->width == 1 && !signal->ranged && is_number(word) && strlen(word) <= 2) {
            meaning->index = (int)strtol(word, NULL, 10);
            *word = '\0';
            return;
        }
        if (signal->width > 1 && among(signal->width == 4 ? " 4 7 47 74 d db " : " 0 7 07 70 d db ", word) &&
            !among(LCD_WORDS, name->at[i - 1]))
            *word = '\0';
    }
}

static void add_to_family(lcdv_meaning *meaning, const char *word, const char *before) {
    bool foreign = !among(LCD_WORDS, word) && !is_number(word) && !among(" x char ", word);
    bool ordinal = among(ORDINAL_WORDS, word) && strcmp(before, "x") != 0; /* not the 2 of "16x2" */
    meaning->foreign |= foreign;
    meaning->foreign_stem |= foreign && !ordinal;
    meaning->numbered |= ordinal;
    if (ordinal)
        meaning->ordinal = is_number(word) ? (int)strtol(word, NULL, 10) : among(FIRST_WORDS, word) ? 1 : 2;
    LCDV_ADD(meaning->family, "%s", word);
    LCDV_ADD(meaning->stem, "%s", ordinal ? "" : word);
}

static void take_rest(words *name, lcdv_meaning *meaning) {
    bool has_polarity = meaning->role == LCDV_ROLE_OE || meaning->role == LCDV_ROLE_RST;
    for (size_t i = 0; i < name->count; i++) {
        const char *word = name->at[i];
        bool low =
            (has_polarity && among(LOW_WORDS, word)) || (meaning->role == LCDV_ROLE_RW && among(" n ", word));
        meaning->active_low ^= low && has_polarity;
        if (among(INPUT_WORDS, word))
            meaning->direction = LCDV_INPUT;
        else if (among(OUTPUT_WORDS, word))
            meaning->direction = LCDV_OUTPUT;
        else if (among(INOUT_WORDS, word))
            meaning->direction = LCDV_INOUT;
        else if (among(INTERNAL_WORDS, word))
            meaning->internal = true;
        else if (*word && !low && !among(PLAIN_WORDS, word))
            add_to_family(meaning, word, i ? name->at[i - 1] : "");
    }
}

lcdv_meaning lcdv_name_meaning(const lcdv_signal *signal) {
    lcdv_meaning meaning = {.role = LCDV_ROLES, .data_word = "", .index = -1};
    words name = split(lcdv_leaf_name(signal->name));
    for (size_t i = 0; i < name.count; i++) {
        meaning.says_lcd |= among(LCD_WORDS, name.at[i]) != NULL;
        if (among(PORT_WORDS, name.at[i]) && is_number(name.at[i + 1])) /* "RS (PB0)" */
            name.at[i][0] = name.at[i + 1][0] = '\0';
    }
    take_role(&name, &meaning);
    if (meaning.role == LCDV_ROLE_DB)
        take_index(&name, signal, &meaning);
    if (meaning.role != LCDV_ROLES)
        take_rest(&name, &meaning);
    /* Spartan-3E boards share the LCD's data wires with a flash chip, and name them after that. */
    if (meaning.role == LCDV_ROLE_DB && strcmp(meaning.family, "sf") == 0) {
        meaning.foreign = false;
        meaning.says_lcd = true;
    }
    return meaning;
}
