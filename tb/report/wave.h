/* Writes a run as a waveform, FST or VCD by the file's extension, and a GTKWave save file beside it. */
#ifndef LCDV_REPORT_WAVE_H
#define LCDV_REPORT_WAVE_H

#include "model/checker/recorder.h"
#include "tb/report/report.h"

typedef struct lcdv_wave lcdv_wave;

/* `with_rtl` adds the RTL controller's state beside the model's. NULL on failure. */
lcdv_wave *lcdv_wave_open(const char *path, const lcdv_module *module, const lcdv_conditions *conditions,
                          bool with_rtl, lcdv_error *error);

/* To give to the checker. */
lcdv_observer lcdv_wave_observer(lcdv_wave *wave);

/* The RTL controller's registers at a time no earlier than the last event. Only a change is written. */
void lcdv_wave_rtl(lcdv_wave *wave, int64_t time_ps, const lcdv_chip *registers, bool busy);

/* Either frees the wave. The first puts the files in place, and names the wave in run->wave. */
bool lcdv_wave_commit(lcdv_wave *wave, lcdv_run *run, lcdv_error *error);
void lcdv_wave_discard(lcdv_wave *wave);

#endif
