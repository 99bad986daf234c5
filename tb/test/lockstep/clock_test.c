#include "tb/lockstep/clock.h"
#include "tb/support/random.h"

#include <criterion/criterion.h>

Test(clock, a_ratio_gives_the_same_edges_as_division_at_any_time_and_clock) {
    uint64_t seed = 1;
    for (int round = 0; round < 20000; round++) {
        int64_t hz = round % 2 ? 1000000 * (1 + lcdv_random_below(&seed, 400))
                               : 1 + lcdv_random_below(&seed, 400000000);
        lcdv_ratio ps_an_edge = lcdv_ratio_of(LCDV_S, hz), edges_a_ps = lcdv_ratio_of(hz, LCDV_S);
        int64_t edge = lcdv_edge_from(hz, (int64_t)(lcdv_random(&seed) % LCDV_TIME_MAX) >> round % 60);
        int64_t time_ps = lcdv_edge_ps(hz, edge);
        bool same = lcdv_ratio_times(&ps_an_edge, edge, false) == time_ps;
        for (int64_t near_ps = lcdv_max(time_ps - 1, 0); near_ps <= time_ps + 1; near_ps++)
            same &= lcdv_ratio_times(&edges_a_ps, near_ps, true) == lcdv_edge_from(hz, near_ps);
        if (!same)
            cr_assert_fail("edge %lld at %lld Hz", (long long)edge, (long long)hz);
    }
}
