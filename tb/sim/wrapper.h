/* A harness as a Verilog module. It holds a user's top, and gives every design the same ports. */
#ifndef LCDV_SIM_WRAPPER_H
#define LCDV_SIM_WRAPPER_H

#include "tb/sim/engine.h"

/* For the caller to free. It may add sensors to the design's own text. */
char *lcdv_wrapper_text(const lcdv_harness *harness, lcdv_hdl *hdl);

#endif
