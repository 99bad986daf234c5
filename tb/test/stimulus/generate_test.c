#include "tb/stimulus/generate.h"
#include "tb/stimulus/vector.h"
#include "tb/test/support/lockstep.h"

#include <stdlib.h>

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

/* Marks each byte, with its RS, that has a request straight after it. */
static void follow_core_vector(const lcdv_core_needs *needs, uint64_t seed, bool followed[512],
                               size_t *reads) {
    static lcdv_step step;
    const char *path = scratch("core.vec");
    FILE *out = fopen(path, "w");
    lcdv_generate(out, &(lcdv_stimulus){.seed = seed, .ops = LCDV_TOUR_STEPS, .core = needs});
    fclose(out);
    lcdv_vector vector;
    lcdv_error error;
    lcdv_config config = {.bus_bits = needs->four_bit ? 4 : 8, .pace = LCDV_PACE_BUSY};
    cr_assert(lcdv_vector_open(&vector, (lcdv_vector_file){path, path}, NULL, &config, &error));
    for (int last = -1;
         lcdv_vector_next(&vector, &step, &error) ? step.kind != LCDV_STEP_END : (abort(), false);) {
        cr_assert_neq(step.kind, LCDV_STEP_RESET);
        *reads += step.kind == LCDV_STEP_REQUEST && step.read;
        last = step.kind == LCDV_STEP_REQUEST && !step.read ? last : -1;
        for (size_t i = 0; i < step.count; last = step.rs << 8 | step.bytes[i++])
            if (last >= 0)
                followed[last] = true;
    }
    lcdv_vector_close(&vector);
}

Test(generate, on_any_seed_a_core_gets_each_spelling_of_each_instruction_with_a_request_straight_after) {
    for (uint64_t seed = 0; seed < 300; seed++) {
        lcdv_core_needs needs = {.four_bit = seed & 1, .data_reads = seed & 2};
        bool followed[512] = {0};
        size_t reads = 0, data = 0;
        follow_core_vector(&needs, seed, followed, &reads);
        for (int byte = 1; byte < 256; byte++) {
            bool is_due = byte >= LCDV_OP_DDRAM_ADDRESS ? lcdv_ddram_address_valid(byte & 0x7F, true)
                                                        : (byte & 0xF0) != (needs.four_bit ? 0x30 : 0x20);
            cr_assert(followed[byte] || !is_due, "seed %d has no %02X", (int)seed, byte);
            data += followed[256 + byte];
        }
        cr_assert_geq(data, 254);
        cr_assert_eq(reads > 0, needs.data_reads);
    }
}

Test(generate, a_core_that_takes_only_characters_gets_no_instruction_or_control_code) {
    bool followed[512] = {0};
    size_t reads = 0;
    follow_core_vector(&(lcdv_core_needs){.characters_only = true, .seven_bits = true}, 1, followed, &reads);
    for (int byte = 0; byte < 512; byte++)
        cr_assert_eq(followed[byte], byte >= 256 + ' ' && byte <= 256 + '~', "%03X", byte);
}
