#include "model/data/part_number.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

/* The ten codes after the name: FLYYBW-51LR. */
enum { POLARIZER, LIGHT, LIGHT_COLOUR, PANEL, ANGLE, TEMPERATURE, SUPPLY, LIGHT_PINS, MAKER, FONT, CODES };

static const struct {
    const char *meaning, *letters;
} FIELDS[CODES] = {
    [POLARIZER] = {"polarizer", "RFMNEB"},
    [LIGHT] = {"backlight type", "NSLFETC"},
    [LIGHT_COLOUR] = {"backlight colour", "NYWRACBG"},
    [PANEL] = {"panel type", "THYGBF"},
    [ANGLE] = {"viewing angle", "BTRL"},
    [TEMPERATURE] = {"temperature range", "SDWHTE"},
    [SUPPLY] = {"supply", "123456789"},
    [LIGHT_PINS] = {"backlight connection", "0123456"},
    [MAKER] = {"chip maker", "XLSTEHQNP"},
    [FONT] = {"font", "REUHKN"},
};

/* Each in the order of its field's letters. Colours are likenesses. */
static const uint32_t LIGHT_RGB[] = {0xB9BFB0, 0xA9C923, 0xEEF3FF, 0xF0483C,
                                     0xFFB020, 0x40D8C8, 0x58A0FF, 0x48D858};
static const uint32_t PANEL_RGB[] = {0xB9BFB0, 0xB9BFB0, 0xA9C923, 0xA7B0A5, 0xA9BFD0, 0xC9CECD};
static const int64_t SUPPLY_MV[] = {3000, 3600, 3600, 5000, 5000, 5000, 3600, 3000, 3000};
static const char *const MAKERS[] = {"Samsung", "Sunplus", "Sitronix", "Toshiba",  "Epson",
                                     "Holtek",  "Aslic",   "Cimtek",   "Princeton"};
static const char *const FONTS[] = {"cyrillic", "japanese", "European", "Hebrew", "European", "none"};

enum { YELLOW_GREEN = 0xA9C923, DARK_GREEN = 0x1C2A10, DARK = 0x1B1F24, DEEP_BLUE = 0x1E3FD0 };

bool lcdv_is_variant_of(const lcdv_module *module, const char *part) {
    size_t length = strlen(module->name);
    return strncmp(module->part, "FD", 2) == 0 && strncasecmp(part, module->name, length) == 0 &&
           part[length] && !strchr(part, '.');
}

static size_t place(const char *codes, int field) {
    return (size_t)(strchr(FIELDS[field].letters, codes[field]) - FIELDS[field].letters);
}

static bool read_codes(const lcdv_module *module, const char *part, char codes[CODES], lcdv_error *error) {
    size_t count = 0;
    for (const char *at = part + strlen(module->name); *at; at++)
        if (*at != '-' && *at != ' ' && count++ < CODES)
            codes[count - 1] = (char)toupper((unsigned char)*at);
    if (count != CODES)
        return lcdv_fail(error, "this is no whole part number, such as %s", module->part);
    for (int field = 0; field < CODES; field++)
        if (!strchr(FIELDS[field].letters, codes[field]))
            return lcdv_fail(error, "its %s code is not one of Fordata's: %s", FIELDS[field].meaning,
                             FIELDS[field].letters);
    return true;
}

/* A negative panel shows its light through the dots, and a positive one around them. */
static void set_colours(lcdv_glass *glass, const char *codes) {
    uint32_t light = LIGHT_RGB[place(codes, LIGHT_COLOUR)];
    if (strchr("NEB", codes[POLARIZER])) {
        glass->background_rgb = codes[PANEL] == 'B' ? DEEP_BLUE : DARK;
        glass->ink_rgb = light;
        return;
    }
    glass->background_rgb = strchr("NW", codes[LIGHT_COLOUR]) ? PANEL_RGB[place(codes, PANEL)] : light;
    glass->ink_rgb = codes[PANEL] == 'B'                     ? DEEP_BLUE
                     : glass->background_rgb == YELLOW_GREEN ? DARK_GREEN
                                                             : DARK;
}

static bool take_codes(lcdv_module *module, const char *codes, lcdv_error *error) {
    char own[CODES] = "";
    if (!read_codes(module, module->part, own, error))
        return false;
    if (codes[MAKER] != own[MAKER])
        return lcdv_fail(
            error,
            "its chip is by %s (code %c), and there are figures only for this part with a chip by %s. If "
            "you know the chip, 'lcdv modules' may list it; --glass gives it this glass",
            MAKERS[place(codes, MAKER)], codes[MAKER], MAKERS[place(own, MAKER)]);
    if (!lcdv_module_set_supply(module, SUPPLY_MV[place(codes, SUPPLY)], error))
        return lcdv_fail(error, "there are no figures for its supply (code %c): %s", codes[SUPPLY],
                         error->text);
    LCDV_SET(module->font_name, "%s", FONTS[place(codes, FONT)]);
    if (!lcdv_font_load(&module->font, module->font_name, error))
        return lcdv_fail(error, "there is no table for its font (code %c: %s), only for codes E and R",
                         codes[FONT], module->font_name);
    set_colours(&module->glass, codes);
    return true;
}

bool lcdv_module_set_variant(lcdv_module *module, const char *part, lcdv_error *error) {
    char codes[CODES] = "";
    if (!read_codes(module, part, codes, error) || !take_codes(module, codes, error))
        return lcdv_fail(error, "%.80s: %s", part, error->text);
    LCDV_SET(module->part, "%s-%.*s-%.*s", module->name, SUPPLY, codes, CODES - SUPPLY, codes + SUPPLY);
    LCDV_SET(module->name, "%s", module->part);
    LCDV_SET(module->source, "%s", module->part);
    return true;
}
