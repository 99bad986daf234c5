/* What an instance is of: a module of the user's, a vendor's part that we have a model of, or nothing known.
 */
#ifndef LCDV_SOURCES_BINDING_H
#define LCDV_SOURCES_BINDING_H

#include "tb/sim/sources/modules.h"

typedef enum lcdv_bound {
    LCDV_BOUND_NOT, /* left to the simulator: a call, or an instance that a `generate` may drop */
    LCDV_BOUND_OWN,
    LCDV_BOUND_MODEL,
    LCDV_BOUND_MISSING,
} lcdv_bound;

/* A parameter's value or a port's connection, however it was written. */
typedef struct lcdv_argument {
    char name[64];
    lcdv_span index; /* VHDL: the "(0)" of "clk(0) =>" */
    lcdv_span value;
    lcdv_direction direction;  /* of a port, if it is known */
    const lcdv_hdl_item *item; /* of the model, if that has it */
    bool is_parameter, is_ignored;
} lcdv_argument;

typedef struct lcdv_binding {
    lcdv_bound bound;
    const lcdv_hdl_module
        *module;              /* the user's or the model; of a missing one, its stub or component, or NULL */
    char why[200];            /* a part that we know counts as missing; else "" */
    lcdv_argument *arguments; /* for the caller to free; none is open */
    size_t count;
} lcdv_binding;

#define LCDV_EACH_ARGUMENT(each, binding)                                                                    \
    LCDV_EACH (lcdv_argument, each, (binding)->arguments, (binding)->count)

/* `models` is the text of ours, in the design's language. */
lcdv_binding lcdv_bind(const lcdv_hdl_text *design, const lcdv_hdl_text *models,
                       const lcdv_hdl_module *parent, const lcdv_hdl_instance *instance);

/* The frequency that a PLL's parameters give for its input, or 0. */
double lcdv_binding_input_hz(const lcdv_binding *binding);

#endif
