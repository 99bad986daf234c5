#include "tb/backpack/i2c_names.h"

#include <ctype.h>
#include <string.h>

enum { UNNAMED = 1, SPI_NAME = 2, FOREIGN = 4, A_SCOPE = 64 };

/* Each list has a space at both ends. "oen" is OpenCores' name, and active low there. */
static const char INPUT_WORDS[] = " i in input ", OUTPUT_WORDS[] = " o out output ";
static const char ENABLE_WORDS[] = " oe en ena enable outen drive drv pull pulldown low ";
static const char DISABLE_WORDS[] = " oen noe oeb padoen t tri tristate z hiz release ";
static const char LOW_WORDS[] = " n b ";
static const char LCD_WORDS[] = " lcd clcd disp display lcd1602 lcd2004 ";
static const char PLAIN_WORDS[] = " i2c iic twi io inout pad pin wire w line bus tb s sig m master ";

static bool among(const char *list, const char *word) {
    return strstr(list, lcdv_phrase(" %.32s ", word).text) != NULL;
}

/* "(A5)" and "I2C1" say which pin or which port. */
static bool has_digit(const char *word) {
    return word[strcspn(word, "0123456789")] != '\0';
}

int lcdv_signal_depth(const lcdv_signal *signal) {
    int depth = 0;
    for (const char *at = signal->name; (at = strchr(at, '.')); at++)
        depth++;
    return depth;
}

/* Blanks out the line's own word, and returns which line that is. */
static int take_line(char *text, int *distance) {
    static const char *const WORDS[] = {"sdata", "sdat", "sda", "sclk", "scl", "sck"};
    for (size_t i = 0; i < LCDV_COUNT(WORDS); i++) {
        char *at = strstr(text, WORDS[i]);
        if (!at)
            continue;
        memset(at, ' ', strlen(WORDS[i]));
        *distance += strcmp(WORDS[i], "sda") != 0 && strcmp(WORDS[i], "scl") != 0 ? SPI_NAME : 0;
        return WORDS[i][1] == 'd';
    }
    return -1;
}

static void take_word(lcdv_i2c_name *name, const char *word, lcdv_direction *direction) {
    if (among(ENABLE_WORDS, word) || among(DISABLE_WORDS, word)) {
        name->tap = LCDV_I2C_OE;
        name->active_low ^= among(DISABLE_WORDS, word);
    } else if (among(LOW_WORDS, word)) {
        name->active_low ^= true;
    } else if (among(INPUT_WORDS, word) || among(OUTPUT_WORDS, word)) {
        *direction = among(INPUT_WORDS, word) ? LCDV_INPUT : LCDV_OUTPUT;
    } else if (among(LCD_WORDS, word)) {
        name->distance &= ~UNNAMED;
    } else if (!among(PLAIN_WORDS, word) && !has_digit(word)) {
        name->distance |= FOREIGN;
    }
}

lcdv_i2c_name lcdv_i2c_name_of(const lcdv_signal *signal) {
    lcdv_words text = lcdv_phrase("%s", lcdv_leaf_name(signal->name));
    for (char *at = text.text; *at; at++)
        *at = (char)(isalnum((unsigned char)*at) ? tolower((unsigned char)*at) : ' ');
    lcdv_i2c_name name = {.tap = LCDV_I2C_OUT, .distance = UNNAMED};
    name.line = signal->width == 1 ? take_line(text.text, &name.distance) : -1;
    if (name.line < 0)
        return name;
    lcdv_direction direction = LCDV_UNDIRECTED;
    for (char *rest = text.text, *word; (word = strsep(&rest, " "));)
        if (*word)
            take_word(&name, word, &direction);
    direction = signal->direction ? signal->direction : direction;
    if (direction == LCDV_INPUT && (signal->direction || name.tap == LCDV_I2C_OUT))
        name.tap = LCDV_I2C_IN;
    name.whole_line = name.tap == LCDV_I2C_OUT && direction != LCDV_OUTPUT;
    name.distance += A_SCOPE * lcdv_signal_depth(signal);
    return name;
}
