/* A soak over a real sshd. The seeds are those of soak_test.c. */
#include "tb/test/support/shell.h"

#include <netinet/in.h>
#include <unistd.h>

#define SOAK "PARALLEL_SSH=\"ssh -F $T/ssh_config\" lcdv soak --module FDNC1602G --out $T/out --seed 156 "

static void stop_sshd(void) {
    sh("[ ! -e $T/sshd.pid ] || kill $(cat $T/sshd.pid)");
}

TestSuite(soak_hosts, .fini = stop_sshd, .timeout = 300);

/* The host goes away at that call of lcdv; with 0 it stays. */
static void start_sshd(int last_call) {
    if (access("/usr/sbin/sshd", X_OK) != 0)
        cr_skip_test("needs `scripts/packages.sh install hosts`");
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    int probe = socket(AF_INET, SOCK_STREAM, 0);
    cr_assert_eq(bind(probe, (struct sockaddr *)&address, sizeof address), 0);
    getsockname(probe, (struct sockaddr *)&address, &(socklen_t){sizeof address});
    close(probe);
    outcome started = sh("tb/test/cli/sshd.sh $T %d %d", ntohs(address.sin_port), last_call);
    assert_status(started, 0);
}

Test(soak_hosts, another_host_takes_over_the_seeds_of_one_that_goes_away_and_each_counts_once) {
    start_sshd(1);
    outcome ran = sh(SOAK "--count 2 --hosts 1/far,1/:");
    assert_status(ran, 0);
    assert_contains(ran.err, "a host has gone away");
    assert_contains(ran.out, "\n2 passed, 0 failed\n");
    cr_assert_str_eq(sh("cut -d, -f2 $T/out/results.jsonl | sort").out, "\"seed\":156\n\"seed\":157\n");
}

Test(soak_hosts, a_remote_host_takes_over_too) {
    start_sshd(0);
    assert_status(sh("printf 'Host gone\\nProxyCommand false\\n' >> $T/ssh_config"), 0);
    outcome ran = sh(SOAK "--count 2 --hosts 1/gone,1/far; cat $T/calls");
    assert_contains(ran.err, "a host has gone away");
    assert_contains(ran.out, "\n2 passed, 0 failed\n");
    assert_contains(ran.out, "--worker 156");
}

Test(soak_hosts, with_no_host_left_there_is_no_pass_and_the_results_so_far_stay) {
    start_sshd(2);
    outcome ran = sh(SOAK "--count 2 --hosts 1/far");
    assert_status(ran, 2);
    assert_contains(ran.err, "no host answers any more");
    cr_assert_str_eq(sh("cut -d, -f2 $T/out/results.jsonl").out, "\"seed\":156\n");
    ran = sh(SOAK "--count 2");
    assert_contains(ran.out, "Resuming after 1 seeds.");
    assert_contains(ran.out, "\n2 passed, 0 failed\n");
}
