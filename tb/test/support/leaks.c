/* Which processes LeakSanitizer checks. Criterion's runner runs no code of ours, and may end with its own
 * list of timeouts still allocated. Each test runs in a worker, which is checked in full. */
#include <stdbool.h>
#include <stdlib.h>

static bool is_runner;

/* Criterion starts a worker with this variable, and removes it before the test. */
__attribute__((constructor(101))) static void find_role(void) {
    is_runner = !getenv("BXFI_MAP");
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the sanitizer's name for this hook
 */
int __lsan_is_turned_off(void);
int __lsan_is_turned_off(void) {
    return is_runner;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
