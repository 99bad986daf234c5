#include "tb/test/support/lockstep.h"

/* A change to the generator changes this sum on purpose; a change of machine or compiler must not. */
Test(generate, a_seed_gives_the_same_vector_on_every_machine) {
    cr_assert_str_eq(sh("lcdv gen --seed 7 --ops 1000 --module FM0802D --wild | cksum").out,
                     "3917688472 10031\n");
}

Test(generate, another_seed_gives_another_vector_of_the_length_asked) {
    const char *first = sh("lcdv gen --seed 1 --ops 50 | grep -v '^#'").out;
    cr_assert_str_neq(first, sh("lcdv gen --seed 2 --ops 50 | grep -v '^#'").out);
    cr_assert_str_eq(sh("lcdv gen --seed 1 --ops 50 | grep -cv '^#'").out, "50\n");
}

Test(generate, a_tame_vector_draws_no_warning_and_a_wild_one_does) {
    for (int seed = 1; seed <= 3; seed++)
        assert_status(sh("lcdv gen --seed %d --ops 300 | lcdv run - --strict " QUICK, seed), 0);
    assert_status(sh("lcdv gen --ops 300 --wild | lcdv run - --strict " QUICK), 1);
}

Test(generate, wrong_options_are_refused) {
    assert_status(sh("lcdv gen --ops 0"), 2);
    assert_status(sh("lcdv gen --seed x"), 2);
    assert_status(sh("lcdv gen --module none"), 2);
}
