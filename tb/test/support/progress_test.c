#include "model/units.h"
#include "tb/support/progress.h"
#include "tb/test/support/shell.h"

#include <fcntl.h>
#include <unistd.h>

/* What a run shows that is a quarter through its file. */
static const char *shown(bool is_terminal, bool is_due) {
    FILE *out = fopen(scratch("shown"), "w");
    lcdv_progress *progress = lcdv_progress_open(out);
    int fd = open(scratch_file("input", "12345678"), O_RDONLY);
    lseek(fd, 2, SEEK_SET);
    progress->is_terminal = is_terminal;
    progress->due_ms = is_due ? 0 : INT64_MAX;
    lcdv_progress_in_file(progress, "FM0802D", fd, 3 * LCDV_S);
    cr_assert_eq(progress->due_ms != 0, is_terminal || !is_due);
    lcdv_progress_close(progress);
    fclose(out);
    close(fd);
    return slurp(scratch("shown"));
}

Test(progress, a_long_run_shows_its_place_on_a_terminal_and_wipes_it) {
    cr_assert_str_eq(shown(true, true), "\r\033[Klcdv: FM0802D is at 3 s, 25% through the file\r\033[K");
}

Test(progress, a_short_run_and_a_log_get_nothing) {
    cr_assert_str_empty(shown(true, false));
    cr_assert_str_empty(shown(false, true));
}
