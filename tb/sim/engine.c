#include "tb/sim/engine.h"

#include <strings.h>

static const lcdv_engine *const ENGINES[] = {&LCDV_VERILATOR};

const lcdv_engine *lcdv_engine_named(const char *name, lcdv_error *error) {
    lcdv_error_set(error, "'%.80s' is not one of:", name);
    for (size_t i = 0; i < LCDV_COUNT(ENGINES); i++) {
        if (strcasecmp(name, ENGINES[i]->name) == 0)
            return ENGINES[i];
        LCDV_ADD(error->text, " %s", ENGINES[i]->name);
    }
    return NULL;
}

bool lcdv_hdl_read(lcdv_hdl *hdl, const lcdv_engine *engine, const lcdv_sources *sources, lcdv_notes *notes,
                   lcdv_error *error) {
    *hdl = (lcdv_hdl){.engine = engine ? engine : &LCDV_VERILATOR, .sources = sources};
    return hdl->engine->read(hdl, notes, error);
}

void lcdv_hdl_free(lcdv_hdl *hdl) {
    lcdv_hierarchy_free(&hdl->hierarchy);
    lcdv_list_free(&hdl->texts);
    lcdv_list_free(&hdl->files_read);
    lcdv_elaboration_free(&hdl->verilog);
    *hdl = (lcdv_hdl){0};
}
