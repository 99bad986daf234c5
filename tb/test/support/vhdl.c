#include "tb/test/support/vhdl.h"

vhdl_state vhdl;

bool vhdl_select(const char *top, const char *const *files) {
    lcdv_vhdl_units_free(&vhdl.units);
    vhdl = (vhdl_state){0};
    for (; *files; files += 2)
        lcdv_vhdl_units_add(&vhdl.units, files[0], files[1]);
    return lcdv_vhdl_units_select(&vhdl.units, top, &vhdl.notes, &vhdl.error);
}

void vhdl_read(const char *frame, const char *piece) {
    char text[4096];
    const char *place = strchr(frame, '%');
    LCDV_SET(text, "%.*s%s%s", (int)(place - frame), frame, piece, place + 1);
    cr_assert(VHDL_SELECT("top", "top.vhd", text), "%s", vhdl.error.text);
}
