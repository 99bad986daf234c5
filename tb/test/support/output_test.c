#include "tb/support/files.h"
#include "tb/support/output.h"
#include "tb/test/support/shell.h"

static lcdv_error error;

static void write_new(const char *path, bool commit) {
    lcdv_output output;
    cr_assert(lcdv_output_open(&output, path, &error), "%s", error.text);
    fputs("new", output.stream);
    fflush(output.stream);
    cr_assert_str_eq(slurp(path), "old");
    if (commit)
        cr_assert(lcdv_output_commit(&output, &error));
    else
        lcdv_output_discard(&output);
}

Test(output, a_file_stays_as_it_was_until_the_new_one_is_whole) {
    const char *path = scratch_file("report", "old");
    write_new(path, false);
    cr_assert_str_eq(sh("ls $T; cat $T/report").out, "report\nold");
    write_new(path, true);
    cr_assert_str_eq(sh("ls $T; cat $T/report").out, "report\nnew");
}

Test(output, a_link_and_the_permissions_of_its_file_are_kept) {
    scratch_file("report", "old");
    assert_status(sh("chmod 640 $T/report; ln -s report $T/link"), 0);
    write_new(scratch("link"), true);
    cr_assert_str_eq(sh("readlink $T/link; stat -c %%a $T/report; cat $T/report").out, "report\n640\nnew");
}

Test(output, a_full_device_is_an_error) {
    lcdv_output output;
    cr_assert(lcdv_output_open(&output, "/dev/full", &error));
    fputs("new", output.stream);
    cr_assert_not(lcdv_output_commit(&output, &error));
    assert_contains(error.text, "cannot write /dev/full");
}

Test(output, two_spellings_of_a_file_are_one_even_before_it_exists) {
    cr_assert(lcdv_same_file(scratch("a"), scratch("./a")));
    cr_assert_not(lcdv_same_file(scratch("a"), scratch("b")));
    assert_status(sh("touch $T/a; ln $T/a $T/b"), 0);
    cr_assert(lcdv_same_file(scratch("a"), scratch("b")));
}
