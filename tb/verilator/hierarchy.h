/* The signals of an elaborated design, in the form that the pin finder takes. */
#ifndef LCDV_VERILATOR_HIERARCHY_H
#define LCDV_VERILATOR_HIERARCHY_H

#include "tb/support/signal.h"
#include "tb/verilator/xml.h"

/* One instance of a module. The top is the first. */
typedef struct lcdv_scope {
    const lcdv_node *module;
    const lcdv_node *instance; /* NULL for the top */
    size_t parent;
    char *path;
} lcdv_scope;

/* What a signal is, beyond its name and width. */
typedef struct lcdv_net {
    const lcdv_node *variable;
    size_t scope;
    bool is_array; /* an unpacked one, of which the signal gives one element's width */
    int32_t first, last;
} lcdv_net;

/* The signals come in layers. The top's ports have plain names, and the others a path from the top. */
typedef enum lcdv_layer {
    LCDV_TOP_PORTS,
    LCDV_CHILD_PORTS, /* of the modules directly under the top */
    LCDV_TOP_NETS,
    LCDV_DEEPER,
    LCDV_LAYERS,
} lcdv_layer;

typedef struct lcdv_hierarchy {
    lcdv_signal *signals; /* a port of a type that is no vector of bits has width 0 */
    lcdv_net *nets;       /* one for each signal */
    size_t count;
    size_t layer_starts[LCDV_LAYERS + 1];
    lcdv_scope *scopes;
    size_t scope_count;
    const lcdv_node *types;
} lcdv_hierarchy;

lcdv_hierarchy lcdv_hierarchy_of(const lcdv_node *top);
void lcdv_hierarchy_free(lcdv_hierarchy *hierarchy);

static inline size_t lcdv_port_count(const lcdv_hierarchy *hierarchy) {
    return hierarchy->layer_starts[LCDV_TOP_PORTS + 1];
}

/* The value of a constant's node, such as 32'sh1f or 2.5; 0 for any other node. */
double lcdv_constant_value(const lcdv_node *node);

/* Moves a tap on a port of an inner module to the net that is connected to it. Returns false, and leaves it,
 * if that is no plain net. `shared` is set if something else drives that net too. */
bool lcdv_hierarchy_climb(const lcdv_hierarchy *hierarchy, lcdv_tap *tap, bool *shared);

#endif
