/* The installed examples that need no Verilog or SystemC bench of ours. */
#include "tb/test/support/stage.h"

TestSuite(examples, .init = use_stage, .timeout = 300);

Test(examples, the_c_driver_passes_on_each_module_with_either_library) {
    outcome result = sh("make -C $T/c CFLAGS='-std=c99 -pedantic -Wall -Wextra -Wconversion -Werror'");
    assert_status(result, 0);
    assert_contains(result.out, "|Hello, C|\n|        |\nE is high 0 ns longer than it must be.");
    result = sh("cd $T/c && cc driver.c -Wl,-Bstatic $(pkg-config --static --cflags --libs lcdv) "
                "-Wl,-Bdynamic -o alone && ! ldd alone | grep lcdv && ./alone");
    assert_status(result, 0);
    assert_contains(result.out, "FDNC1602G  PASS");
}

Test(examples, the_c_driver_fails_if_it_skips_its_polling) {
    outcome result =
        sh("sed -i 's/MOST_POLLS = [0-9]*/MOST_POLLS = 0/' $T/c/driver.c && make -C $T/c driver && "
           "$T/c/driver");
    assert_status(result, 1);
    assert_contains(result.out, "FAIL  busy");
}
