/* The real models against tests/reference/, pin by pin, under random traffic.
 *
 * SEGSIM_SEEDS=N runs seeds 1 to N on every part. */
#include "tests/reference/host.h"
#include "tests/reference/sanyo.h"
#include "tests/support.h"

/* Fewer where a family has more variants, since each is run. */
static const struct {
    const ref_family *family;
    long quick_seeds;
} families[] = {{&ref_bu9795, 3},   {&ref_bu97981, 5},   {&ref_bu91510, 8},
                {&ref_bu97601, 10}, {&ref_lc75853n, 10}, {&ref_lc75854, 10},
                {&ref_lc75823, 6},  {&ref_lc75824, 6},   {&ref_big90, 8}};

static void assert_frames_varied(const ref_tally *tally)
{
    ck_assert_int_gt(tally->lit_slots, 100);
    ck_assert_int_gt(tally->slots_by_bias[2], 100);
    ck_assert_int_gt(tally->slots_by_bias[3], 100);
}

static void assert_sanyo_busy(const ref_family *family, const ref_tally *tally)
{
    assert_frames_varied(tally);
    if (family == &ref_lc75823) {
        ck_assert_int_gt(tally->short_frames, 10);
    } else {
        ck_assert_int_gt(tally->port_slots, 100);
    }
    if (family == &ref_lc75824) {
        ck_assert_int_gt(tally->undefined_values, 0);
    }
    if (family == &ref_lc75853n) {
        ck_assert_int_gt(tally->stray_frames, 10);
    }
    if (family->matrix) {
        ck_assert_int_gt(tally->held_frames, 10);
        ck_assert_int_gt(tally->sleeping_requests, 0);
    }
}

static void assert_big90_busy(const ref_tally *tally)
{
    assert_frames_varied(tally);
    ck_assert_int_gt(tally->slots_by_bias[4], 100);
    ck_assert_int_gt(tally->slots_by_commons[1], 10);
    for (int commons = 3; commons <= 5; commons++) {
        ck_assert_int_gt(tally->slots_by_commons[commons], 100);
    }
    ck_assert_int_gt(tally->port_slots, 100);
    ck_assert_int_gt(tally->stray_frames, 10);
    ck_assert_int_gt(tally->undefined_values, 0);
}

static void assert_rohm_busy(const ref_family *family, const ref_tally *tally)
{
    ck_assert_int_gt(tally->external_clocks, 0);
    if (!family->select_level) {
        ck_assert_int_gt(tally->blinked_slots, 0);
        ck_assert_int_gt(tally->software_resets, 0);
    }
    if (family != &ref_bu9795) {
        ck_assert_int_gt(tally->pwm_edges, 100);
    }
    if (family == &ref_bu97981 || family == &ref_bu97601) {
        ck_assert_int_gt(tally->passed_pwm, 0);
    }
}

static void assert_busy(const ref_family *family, const ref_tally *tally)
{
    ck_assert_int_gt(tally->slots, 500);
    ck_assert_int_gt(tally->good_resets, 0);
    if (!family->sanyo || family->sanyo->has_reset) {
        ck_assert_int_gt(tally->failed_resets, 0);
    }
    if (family->detect_min_uv) {
        ck_assert_int_gt(tally->doubtful_dips, 0);
    }
    if (family->matrix) {
        ck_assert_int_gt(tally->key_requests, 10);
        ck_assert_int_gt(tally->key_reads, 10);
        ck_assert_int_gt(tally->ghost_keys, 0);
    }
    if (family->sanyo) {
        assert_sanyo_busy(family, tally);
    } else if (family == &ref_big90) {
        assert_big90_busy(tally);
    } else {
        assert_rohm_busy(family, tally);
    }
}

TEST_EACH(pins_match_the_reference, COUNT_OF(families))
{
    const char *const asked = getenv("SEGSIM_SEEDS");
    const long seeds = asked ? strtol(asked, NULL, 10) : families[_i].quick_seeds;
    ck_assert_msg(seeds > 0, "SEGSIM_SEEDS must be a positive number");

    host *const host = kept(malloc(sizeof *host));
    ref_tally tally = {0};
    for (const ref_part *part = ref_parts; part < ref_parts + REF_PART_COUNT; part++) {
        for (long seed = 1; part->family == families[_i].family && seed <= seeds; seed++) {
            const char *const mismatch = host_run(host, part, (unsigned)seed, &tally);
            ck_assert_msg(!*mismatch, "%s", mismatch);
        }
    }
    if (asked) {
        printf("reference: family %d, %ld seeds a part: %ld ticks, %ld slots, %ld PWM edges, "
               "%ld key requests, %ld good and %ld failed resets\n",
               _i, seeds, tally.ticks, tally.slots, tally.pwm_edges, tally.key_requests,
               tally.good_resets, tally.failed_resets);
        fflush(stdout);
    }
    if (seeds >= families[_i].quick_seeds) {
        assert_busy(families[_i].family, &tally);
    }
}
END_TEST
