/* Linked into the build that counts its lines, so that a process which ends with _exit saves its counts too.
 */

/* NOLINTBEGIN(bugprone-reserved-identifier): gcov and the linker chose these names */
void __gcov_dump(void);
void __real__exit(int status);

void __wrap__exit(int status) {
    __gcov_dump();
    __real__exit(status);
}
/* NOLINTEND(bugprone-reserved-identifier) */
