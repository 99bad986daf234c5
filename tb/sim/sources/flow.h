/* Links the signals of one instance by the statements of its module. It errs only by linking too much: all
 * that a process tests is taken to affect all that it sets. */
#ifndef LCDV_SOURCES_FLOW_H
#define LCDV_SOURCES_FLOW_H

#include "tb/sim/sources/graph.h"
#include "tb/sim/sources/modules.h"

typedef struct lcdv_flow {
    lcdv_graph *graph;
    const char *path;              /* of the instance */
    const lcdv_hdl_module *module; /* in VHDL, an architecture */
    bool is_vhdl;
} lcdv_flow;

static inline lcdv_slice lcdv_whole(lcdv_vertex *vertex) {
    return (lcdv_slice){vertex, LCDV_ALL_BITS};
}

/* Of [3], [7:4] or (7 downto 4); all bits, for anything else. */
uint64_t lcdv_selected_bits(const lcdv_token *open);

lcdv_vertex *lcdv_flow_signal(const lcdv_flow *flow, const char *name);

/* Takes the next signal that an expression names. With `as_target`, only those that would be set if it were
 * assigned to, and so none if it has an operator. */
bool lcdv_flow_next(const lcdv_flow *flow, lcdv_span *expression, bool as_target, lcdv_slice *slice);

void lcdv_flow_read(const lcdv_flow *flow, lcdv_span expression, lcdv_vertex *reader, bool keeps_rate);

/* `is_sure`: nothing else can drive the target. */
void lcdv_flow_drive(const lcdv_flow *flow, lcdv_vertex *driver, lcdv_span target, bool keeps_rate,
                     bool is_sure);

/* Passes over the instances for which `is_bound`, by their place in the module's list. */
void lcdv_flow_statements(const lcdv_flow *flow, const bool *is_bound);

#endif
