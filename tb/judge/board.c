#include "tb/judge/board.h"

#include "model/data/builtin.h"
#include "model/data/ini_file.h"

#include <strings.h>
#include <unistd.h>

#define FOLDER "model/boards/"

/* A section for each wire, in the order of their bits; then two that give defaults. */
static const char *const SECTIONS[] = {"db0", "db1", "db2", "db3", "db4", "db5",  "db6",
                                       "db7", "rs",  "rw",  "e",   "db",  "board"};
static const char *const KEYS[] = {"delay", "rise", "fall", "edge"};

enum { ALL_DB = LCDV_WIRES, ALL_WIRES, SECTION_COUNT };
enum { DELAY, RISE, FALL, EDGE, KEY_COUNT };
enum { UNSET = -1 };

/* The most particular section that gives the figure wins; `edge` stands for both `rise` and `fall`. */
static int64_t figure(int64_t given[SECTION_COUNT][KEY_COUNT], int wire, int key) {
    const int sections[] = {wire, LCDV_DB >> wire ? ALL_DB : wire, ALL_WIRES};
    for (size_t i = 0; i < LCDV_COUNT(sections); i++) {
        const int64_t *values = given[sections[i]];
        if (values[key] != UNSET)
            return values[key];
        if (key != DELAY && values[EDGE] != UNSET)
            return values[EDGE];
    }
    return 0;
}

bool lcdv_board_read(lcdv_board *board, lcdv_lines *lines, lcdv_error *error) {
    *board = (lcdv_board){0};
    int64_t given[SECTION_COUNT][KEY_COUNT];
    lcdv_ini_key keys[2 + SECTION_COUNT * KEY_COUNT] = {
        {"board", "voltage", NULL, &board->high_mv, LCDV_VOLTAGE, 500, 15000, false, 0},
        {"board", "low-voltage", NULL, &board->low_mv, LCDV_VOLTAGE, 0, 5000, true, 0},
    };
    for (int section = 0; section < SECTION_COUNT; section++) {
        for (int key = 0; key < KEY_COUNT; key++) {
            given[section][key] = UNSET;
            keys[2 + section * KEY_COUNT + key] =
                (lcdv_ini_key){SECTIONS[section],    KEYS[key], NULL, &given[section][key], LCDV_TIME, 0,
                               LCDV_LONGEST_WIRE_PS, true,      0};
        }
    }
    bool good = lcdv_ini_read(lines, keys, LCDV_COUNT(keys), error);
    lcdv_lines_close(lines);
    for (int wire = 0; wire < LCDV_WIRES; wire++)
        board->wires[wire] =
            (lcdv_wire){figure(given, wire, DELAY), figure(given, wire, RISE), figure(given, wire, FALL)};
    return good && (board->low_mv < board->high_mv ||
                    lcdv_fail(error, "%s:%d: low-voltage must be below voltage", lines->name, keys[1].line));
}

bool lcdv_board_find(lcdv_board *board, const char *name, lcdv_error *error) {
    *board = (lcdv_board){0};
    if (!name || !*name || strcasecmp(name, "ideal") == 0)
        return true;
    const lcdv_builtin *file = lcdv_builtin_find(FOLDER, name);
    if (!file && access(name, F_OK) != 0) {
        char names[256] = "ideal";
        lcdv_builtin_list(FOLDER, names, sizeof names);
        return lcdv_fail(error, "'%.200s' is neither a board nor a file; the boards are %s", name, names);
    }
    lcdv_lines lines;
    return (file ? lcdv_builtin_open(file, &lines, error) : lcdv_lines_open(&lines, name, error)) &&
           lcdv_board_read(board, &lines, error);
}
