#include "tb/report/wave.h"

lcdv_wave *lcdv_wave_open(const char *path, const lcdv_module *module, const lcdv_conditions *conditions,
                          bool with_rtl, lcdv_error *error) {
    (void)module, (void)conditions, (void)with_rtl;
    lcdv_error_set(error, "%s: waves cannot be written yet", path);
    return NULL;
}
lcdv_observer lcdv_wave_observer(lcdv_wave *wave) {
    return (lcdv_observer){.context = wave};
}
void lcdv_wave_rtl(lcdv_wave *wave, int64_t time_ps, const lcdv_chip *registers, bool busy) {
    (void)wave, (void)time_ps, (void)registers, (void)busy;
}
bool lcdv_wave_commit(lcdv_wave *wave, lcdv_run *run, lcdv_error *error) {
    (void)wave, (void)run;
    return lcdv_fail(error, "waves cannot be written yet");
}
void lcdv_wave_discard(lcdv_wave *wave) {
    (void)wave;
}
