#include "tb/test/support/stage.h"

#include "model/error.h"

#include <limits.h>
#include <stdlib.h>

void use_stage(void) {
    const char *stage = getenv("LCDV_STAGE");
    char path[PATH_MAX];
    if (!stage)
        cr_skip_test("only the plain build is staged");
    LCDV_SET(path, "%s/lib/pkgconfig", stage);
    setenv("PKG_CONFIG_PATH", path, 1);
    outcome copy = sh("cp -r \"$LCDV_STAGE\"/share/lcdverify/examples/* $T");
    assert_status(copy, 0);
}
