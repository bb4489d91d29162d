/* What must hold for any traffic. It comes from the reference's seeded host, legal and not.
 *
 * SEGSIM_SEEDS=N runs seeds 1 to N on each chip. */
#include "sim/util/outfile.h"
#include "tests/reference/host.h"
#include "tests/support.h"
#include "traces/vcd_writer.h"

/* One of `ref_parts` for each family. */
static const struct {
    int index;
    unsigned quick_seeds;
} parts[] = {{0, 5}, {5, 5}, {8, 5}, {9, 5}, {10, 2}, {11, 2}, {12, 2}, {13, 2}, {14, 2}};

static input_event *tape;
static size_t tape_count, tape_capacity;
static const chip_setup *setup;

/* Each event gets a nanosecond of its own, which is as fine as a written VCD goes. Keys share
 * theirs with the logic event that follows. */
static void record(const input_event *event)
{
    int64_t least_ps = 0;

    if (tape_count > 0) {
        const input_event *const last = &tape[tape_count - 1];
        least_ps = last->time_ps + (last->kind == EVENT_KEYS ? 0 : 1000);
    }

    if (!GROW(tape, tape_capacity, tape_count + 1)) {
        abort();
    }
    tape[tape_count] = *event;
    tape[tape_count++].time_ps = max64(event->time_ps / 1000 * 1000, least_ps);
}

static bool next_tape(int part, unsigned *seed)
{
    static host host;
    ref_tally tally = {0};

    const char *const asked = getenv("SEGSIM_SEEDS");

    if (++*seed > (asked ? strtoul(asked, NULL, 10) : parts[part].quick_seeds)) {
        return false;
    }
    tape_count = 0;
    duel_tap = record;
    host_run(&host, &ref_parts[parts[part].index], *seed, &tally);
    setup = &host.duel.watched.setup;
    ck_assert_uint_gt(tape_count, 500);
    return true;
}

static void assert_same(const simulator *a, const simulator *b, unsigned seed)
{
    static findings logs[2];
    int32_t levels_uv[2][OUTPUT_COUNT];
    chip_status statuses[2];

    for (int i = 0; i < 2; i++) {
        sim_outputs(i ? b : a, levels_uv[i]);
        sim_status(i ? b : a, &statuses[i]);
        sim_conclusions(i ? b : a, &logs[i]);
    }
    ck_assert_msg(!memcmp(levels_uv[0], levels_uv[1], sizeof levels_uv[0]),
                  "seed %u: the pins differ at %s", seed, time_text(sim_now(a)).text);
    ck_assert_msg(
        !memcmp((const char *)&statuses[0], (const char *)&statuses[1], sizeof statuses[0]),
        "seed %u: the status differs at %s", seed, time_text(sim_now(a)).text);
    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        const finding_entry *const first = &logs[0].entries[id];
        const finding_entry *const second = &logs[1].entries[id];
        if (first->count != second->count ||
            (first->count && strcmp(first->message, second->message) != 0)) {
            ck_abort_msg("seed %u, %s: %d of \"%s\" against %d of \"%s\"", seed, finding_code(id),
                         (int)first->count, first->message, (int)second->count, second->message);
        }
    }
}

static void ignore_pins(void *context, const simulator *sim, const int32_t levels_uv[OUTPUT_COUNT])
{
    (void)context, (void)sim, (void)levels_uv;
}

static size_t stretch_from(size_t first, uint64_t *random)
{
    return (size_t)min64(1 + random_next(random) % 2000, (int64_t)(tape_count - first));
}

TEST_EACH(cutting_a_run_into_other_steps_changes_nothing, COUNT_OF(parts))
{
    static simulator whole;
    static simulator cut;

    for (unsigned seed = 0; next_tape(_i, &seed);) {
        uint64_t random = seed;
        sim_start(&whole, setup);
        sim_start(&cut, setup);
        for (size_t first = 0, count; first < tape_count; first += count) {
            observer watcher = {.detail = random_next(&random) % 3, .pins = ignore_pins};
            count = stretch_from(first, &random);
            sim_apply(&whole, tape + first, count);
            sim_attach(&cut, &watcher);
            for (size_t i = first; i < first + count; i++) {
                sim_advance(&cut, sim_now(&cut) + (tape[i].time_ps - sim_now(&cut)) / 16 *
                                                      (random_next(&random) % 17));
                sim_apply(&cut, tape + i, 1);
            }
            sim_detach(&cut, &watcher);
            assert_same(&whole, &cut, seed);
        }
    }
}

TEST_EACH(restoring_a_snapshot_changes_nothing, COUNT_OF(parts))
{
    static simulator straight;
    static simulator twins[2];
    static sim_state snapshot;

    for (unsigned seed = 0; next_tape(_i, &seed);) {
        uint64_t random = seed;
        sim_start(&straight, setup);
        sim_start(&twins[0], setup);
        sim_start(&twins[1], setup);
        for (size_t first = 0, count, turn = 0; first < tape_count; first += count, turn ^= 1) {
            count = stretch_from(first, &random);
            snapshot = twins[turn].state;
            sim_apply(&twins[turn], tape + first + count,
                      (tape_count - first - count) / 8); /* another future */
            sim_restore(&twins[!turn], &snapshot);
            sim_apply(&twins[!turn], tape + first, count);
            sim_apply(&straight, tape + first, count);
            assert_same(&straight, &twins[!turn], seed);
        }
    }
}

TEST_EACH(replaying_a_written_vcd_gives_the_same_outputs, COUNT_OF(parts))
{
    static simulator sim;
    static vcd_writer writer;

    for (unsigned seed = 0; next_tape(_i, &seed);) {
        outfile out;
        ck_assert(outfile_open(&out, scratch("a.vcd"), NULL));
        sim_start(&sim, setup);
        vcd_writer_attach(&writer, &sim, true, vcd_to_outfile, &out);
        sim_apply(&sim, tape, tape_count);
        vcd_writer_flush(&writer, &sim);
        ck_assert(outfile_commit(&out, NULL));
        expect_exit(0,
                    "$S run --chip %s --allow '*' --resolution 0 --until %lldps %s %s --vcd "
                    "$T/b.vcd $T/a.vcd >$T/log && $S diff $T/a.vcd $T/b.vcd >&2",
                    part_argument(setup->part), (long long)sim_now(&sim),
                    setup->start_running ? "--start running" : "",
                    setup->no_diodes ? "--no-diodes" : "");
    }
}

/* Tabs are white space like any other, and a pipe keeps the reader from reading ahead. */
TEST(a_long_vcd_reads_the_same_on_every_path)
{
    uint64_t random = 1;
    FILE *const file = fopen(scratch("a.vcd"), "w");
    static const char *const ids[] = {"!", "ab", "1#x"};
    long long time = 0;

    fputs("$timescale 1ps $end $var wire 1 ! SCL $end $var wire 1 ab SD $end $var wire 1 1#x CSB "
          "$end $enddefinitions $end\n",
          file);
    for (int i = 0; i < 150000; i++) {
        const uint32_t dice = random_next(&random);
        time += 1 + (long long)(dice % 1000) * (i < 300 ? i : i * 100LL);
        fprintf(file, "#%lld%s%d%s\n", time,
                (const char *[]){"\n", " ", "\r\n", " \n "}[dice >> 12 & 3], dice >> 16 & 1,
                ids[(dice >> 17) % 200 == 0 ? 2 : dice >> 28 & 1]);
    }
    fclose(file);
    const char *const fast = shell("$S decode --chip bu9795zks2 $T/a.vcd 2>&1").out;
    ck_assert_uint_gt(strlen(fast), 10000);
    ck_assert(
        strcmp(fast,
               shell("tr ' \\r\\n' '\\t' <$T/a.vcd | $S decode --chip bu9795zks2 - 2>&1").out) ==
        0);

    /* A fault is reported at its line, and only if the run gets that far. */
    const int lines = atoi(shell("echo oops >>$T/a.vcd; wc -l <$T/a.vcd").out);
    assert_has(expect_exit(2, "$S run --chip bu9795zks2 $T/a.vcd").err,
               format("a.vcd:%d: ", lines));
    expect_exit(0, "$S run --chip bu9795zks2 --resolution 0 --allow '*' --until %lldps $T/a.vcd",
                time / 10 * 9);
}
