/* The numbers of GTKWave's FST format, for its writer in tb/report and its reader in tb/trace.
 *
 * No distribution packages a library for it, and GTKWave's converters handle every signal of a file in memory
 * that grows with the run. The tests hold both our halves to those converters.
 *
 * A file is a row of sections: a type, a length that counts itself, and a body. Whole numbers are 8 bytes,
 * highest first, or varints: 7 bits a byte, lowest first. A signal's handle counts from 1. */
#ifndef LCDV_SUPPORT_FST_FORMAT_H
#define LCDV_SUPPORT_FST_FORMAT_H

#include <stdint.h>

typedef enum lcdv_fst_section {
    LCDV_FST_HEADER = 0,
    LCDV_FST_CHANGES_OLDEST = 1,
    LCDV_FST_SWITCHES = 2, /* the times of $dumpoff and $dumpon */
    LCDV_FST_WIDTHS = 3,
    LCDV_FST_NAMES_GZIP = 4,
    LCDV_FST_CHANGES_OLD = 5,
    LCDV_FST_NAMES_LZ4 = 6,
    LCDV_FST_NAMES_LZ4_TWICE = 7,
    LCDV_FST_CHANGES = 8,
    LCDV_FST_WRAPPER = 254,    /* the whole file, in gzip */
    LCDV_FST_UNFINISHED = 255, /* the writer had not come back to it */
} lcdv_fst_section;

/* What begins an entry among the names: a variable's type, or one of the last four. */
enum {
    LCDV_FST_EVENT = 0,
    LCDV_FST_REAL = 3,
    LCDV_FST_REAL_PARAMETER = 4,
    LCDV_FST_WIRE = 16,
    LCDV_FST_PORT = 18,
    LCDV_FST_REALTIME = 20,
    LCDV_FST_STRING = 21,
    LCDV_FST_SHORTREAL = 29, /* the last type */
    LCDV_FST_ATTRIBUTE = 252,
    LCDV_FST_ATTRIBUTE_END = 253,
    LCDV_FST_SCOPE = 254,
    LCDV_FST_UPSCOPE = 255,
};

enum { LCDV_FST_NUMBER_BYTES = 8, LCDV_FST_VERSION_BYTES = 128, LCDV_FST_DATE_BYTES = 119 };

/* The width of a string. That of a real is 0. */
#define LCDV_FST_ANY_WIDTH UINT32_MAX

/* The values of one bit other than 0 and 1, by their codes. */
#define LCDV_FST_ODD_LEVELS "xzhuwl-?"

#endif
