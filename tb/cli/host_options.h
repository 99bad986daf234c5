/* The options of `lcdv sim` that play a vector into a design. Their context is a lcdv_host_options. */
#ifndef LCDV_CLI_HOST_OPTIONS_H
#define LCDV_CLI_HOST_OPTIONS_H

#include "tb/cli/options.h"

/* What to play. The repeat command may name another vector, so it does not copy these. */
extern const lcdv_option LCDV_STIMULUS_OPTIONS[];

/* How to play it. */
extern const lcdv_option LCDV_PORT_OPTIONS[];

#endif
