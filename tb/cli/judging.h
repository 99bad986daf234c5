/* The options of the judge. */
#ifndef LCDV_CLI_JUDGING_H
#define LCDV_CLI_JUDGING_H

#include "tb/cli/options.h"
#include "tb/judge/judge.h"

/* --module, with a lcdv_selection as its context. */
extern const lcdv_option LCDV_MODULE_OPTIONS[];

/* Parses a command's own options and the judge's, as lcdv_options_parse does. */
int lcdv_judging_parse(const lcdv_command *command, lcdv_option_group own, lcdv_judge *judge, int argc,
                       char **argv, lcdv_error *error);

#endif
