/* Which processes LeakSanitizer checks. Criterion's runner runs no code of ours, and may end with its own
 * list of timeouts still allocated. Each test runs in a worker, which is checked in full. A fork of a worker
 * is not: it has lost Criterion's threads, and with them the pointers to their memory. */
#include <stdlib.h>
#include <unistd.h>

static pid_t worker;

/* Criterion starts a worker with this variable, and removes it before the test. */
__attribute__((constructor(101))) static void find_role(void) {
    worker = getenv("BXFI_MAP") ? getpid() : 0;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the sanitizer's name for this hook
 */
int __lsan_is_turned_off(void);
int __lsan_is_turned_off(void) {
    return getpid() != worker;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
