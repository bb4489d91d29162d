/* The fast paths against the plain one, on seeded files that are healthy, odd or damaged. */
#include <zip.h>

#include "sim/util/files.h"
#include "tests/fuzz/paths.h"
#include "tests/support.h"
#include "traces/fast_inflate.h"
#include "traces/wiring/packed_changes.h"

#define ALL_BATCHES 1000000
#define PICK(seed, ...) pick(seed, (const char *const[]){__VA_ARGS__, NULL})
#define assert_agree(call) ck_assert_str_eq(kept(strdup((call).text)), "")

static const char *pick(uint64_t *seed, const char *const choices[])
{
    size_t count = 1;

    while (choices[count]) {
        count++;
    }
    return choices[random_next(seed) % count];
}

/* Some identifiers look like times, values or reals. */
static const char header[] =
    "$var wire 1 ! CSB $end $var wire 1 # SCL $end $var wire 1 0 SD $end $var wire 1 1! INHb $end\n"
    "$var wire 1 r! a $end $var wire 1 abc b $end $var wire 1 abcd c $end $var wire 4 % d $end\n"
    "$var real 1 r VDD $end $var real 1 #1 e $end $var real 1 1 f $end $var real 1 rrr g $end\n"
    "$enddefinitions $end\n";

static void put_word(FILE *file, uint64_t *seed, int64_t *ticks, uint32_t odd_in)
{
    const uint32_t kind = random_next(seed) % 10;

    if (random_next(seed) % odd_in == 0) {
        fputs(PICK(seed, "x!", "z#", "1 !", "0abc", "1abcd", "b1x %", "b1 #", "r1 !", "R2 r",
                   "r3\nr", "r3  r", "r2.5 rrr", "1r", "$dumpall", "$comment #5 1! $end", "sidle r",
                   "r1.23456789012345678 1"),
              file);
    } else if (kind < 4) {
        *ticks += random_next(seed) % 4 == 0 ? 0 : random_next(seed) % 900;
        fprintf(file, "#%lld", (long long)*ticks);
    } else if (kind < 9) {
        fprintf(file, "%u%s", random_next(seed) % 2,
                PICK(seed, "!", "#", "#", "#", "0", "0", "1!", "r!"));
    } else if (random_next(seed) % 2) {
        fprintf(file, "r%s %s",
                PICK(seed, "0", "3.3", "1.156667", "1.1566667", "NaN", "-1e99", "2.2000000000001",
                     "2.20000000000001"),
                PICK(seed, "#1", "1"));
    } else {
        fprintf(file, "r3.%u r", random_next(seed) % 600);
    }
}

/* Seeds differ in their white space, in how long their times are, and in how much is odd. */
static const char *random_vcd(const char *name, uint64_t seed, int words)
{
    const char *const space = PICK(&seed, "\n", "\n", "\n", "\r\n", " ", "\t", "\n\n", "\r");
    const uint32_t odd_in = 10U << random_next(&seed) % 12;
    const char *const timescale = PICK(&seed, "1 ps", "1 ps", "1 ns", "100 ns", "10 fs");
    int64_t ticks = strtoll(
        PICK(&seed, "0", "99000000", "9999999000000", "999999999000000", "9999999999000000"), NULL,
        10);
    FILE *const file = fopen(scratch(name), "w");

    ticks /= strstr(timescale, "ns") ? 1000 : 1;
    fprintf(file, "$timescale %s $end\n%s", timescale, header);
    for (int i = 0; i < words; i++) {
        put_word(file, &seed, &ticks, odd_in);
        fputs(random_next(&seed) % odd_in == 0 ? PICK(&seed, " ", "\n", " \n") : space, file);
    }
    fclose(file);
    return scratch(name);
}

/* Changes one byte to one of `bytes`, or else flips a bit, or cuts the file short. */
static const char *damaged(const char *path, uint64_t *seed, const char *bytes)
{
    size_t size;
    char *const text = kept(read_whole_file(path, 1 << 26, &size, NULL));
    const size_t place = random_next(seed) % size;

    if (random_next(seed) % 5 == 0) {
        size = place + 1;
    } else if (bytes) {
        text[place] = bytes[random_next(seed) % (strlen(bytes) + 1)]; /* or a NUL */
    } else {
        text[place] = (char)(text[place] ^ 1 << random_next(seed) % 8);
    }
    return put_bytes("damaged", text, size);
}

#define VCD_BYTES "#01r9 \n.-x\x01\x80"

TEST_EACH(a_vcd_reads_the_same_by_every_path, 40)
{
    uint64_t seed = _i + 1;
    const char *const path = random_vcd("a.vcd", random_next(&seed), _i % 8 == 0 ? 60000 : 9000);

    assert_agree(reading_disagrees(path, ALL_BATCHES));
    for (int i = 0; i < 6; i++) {
        assert_agree(reading_disagrees(damaged(path, &seed, VCD_BYTES), ALL_BATCHES));
    }
}

/* Past the survey, the second thread reads it. */
TEST(a_long_vcd_reads_the_same_ahead)
{
    uint64_t seed = 5;
    const char *const path = random_vcd("a.vcd", 3, 1100000);

    assert_agree(reading_disagrees(path, ALL_BATCHES));
    expect_exit(0, "echo '#1' >>$T/a.vcd");
    assert_agree(reading_disagrees(path, ALL_BATCHES));
    assert_has(expect_exit(2, "$S run --chip bu9795zks2 $T/a.vcd").err, "time runs backwards");
    assert_agree(
        comparing_disagrees(path, damaged(path, &seed, "01"), (compare_options){.to_ps = NEVER}));
}

TEST_EACH(a_comparison_is_the_same_by_every_path, 30)
{
    uint64_t seed = _i + 100;
    const char *const golden = random_vcd("a.vcd", random_next(&seed), 12000);
    const compare_options options = {.volt_tolerance_uv = _i % 2 ? 0 : 50000,
                                     .signals = _i % 5 == 0 ? "S*,VDD" : NULL,
                                     .align = _i % 3 == 0 ? "SCL:rise:3" : NULL,
                                     .to_ps = _i % 4 == 0 ? 100000000 : NEVER};

    assert_agree(comparing_disagrees(golden, golden, options));
    expect_exit(0, "sed '40~97s/^0/1/; 40~89s/^r3/r2/' $T/a.vcd >$T/b.vcd");
    assert_agree(comparing_disagrees(golden, scratch("b.vcd"), options));
    for (int i = 0; i < 3; i++) {
        assert_agree(comparing_disagrees(golden, damaged(golden, &seed, "0101#"), options));
    }
}

TEST_EACH(gzip_reads_the_same_by_every_path, 6)
{
    uint64_t seed = _i + 200;
    const char *const packed = scratch("a.gz");

    random_vcd("a.vcd", random_next(&seed), 70000);
    expect_exit(0, "cd $T && { head -c 300000 a.vcd | gzip -%d; %s; } >a.gz", 1 + _i,
                _i % 2 ? "tail -c +300001 a.vcd | gzip" : "true");
    assert_agree(reading_disagrees(packed, ALL_BATCHES));
    for (int i = 0; i < 12; i++) {
        assert_agree(reading_disagrees(damaged(packed, &seed, NULL), ALL_BATCHES));
    }
}

/* Bursts of changes between pauses of any length. Returns how often probe 1 changes. */
static int write_sparse_session(const char *path, uint64_t *seed, size_t width, size_t samples)
{
    const char *const metadata = format("[device 1]\ncapturefile=logic-1\nsamplerate=1 "
                                        "MHz\nprobe1=CSB\nprobe2=SCL\nprobe3=SD\nunitsize=%zu\n",
                                        width);
    uint8_t *const data = kept(calloc(samples, width));
    zip_t *const zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    size_t pause = 1;
    uint8_t pins = 0;
    int edges = 0;

    for (size_t i = 0; i < samples; i++) {
        if (i > 0 && --pause == 0) {
            const uint8_t next = random_next(seed) % 8;
            edges += (next ^ pins) & 1;
            pins = next;
            pause = 1 + random_next(seed) % (1U << random_next(seed) % 16);
        }
        data[i * width] = pins;
    }
    zip_file_add(zip, "version", zip_source_buffer(zip, "2", 1, 0), 0);
    zip_file_add(zip, "metadata", zip_source_buffer(zip, metadata, strlen(metadata), 0), 0);
    const zip_int64_t index =
        zip_file_add(zip, "logic-1-1", zip_source_buffer(zip, data, samples * width, 0), 0);
    zip_set_file_compression(zip, index, ZIP_CM_DEFLATE, 1);
    ck_assert_int_eq(zip_close(zip), 0);
    return edges;
}

/* The last is too large to be held in memory. */
TEST_EACH(a_sigrok_session_reads_the_same_by_every_path, 6)
{
    uint64_t seed = _i + 300;
    const char *const path = scratch("a.sr");
    const int edges = write_sparse_session(path, &seed, 1 + _i, _i == 5 ? 3000000 : 300000);

    assert_has(expect_exit(0, "$S info $T/a.sr | tr -s ' '").out, format("CSB %d edges", edges));
    assert_agree(reading_disagrees(path, ALL_BATCHES));
    for (int i = 0; i < (_i == 5 ? 1 : 15); i++) {
        assert_agree(reading_disagrees(damaged(path, &seed, NULL), ALL_BATCHES));
    }
}

static int64_t read_file(void *file, void *bytes, size_t size)
{
    return (int64_t)fread(bytes, 1, size, file);
}

/* Otherwise the tests above would compare zlib with itself. */
TEST_NEEDING(isa_l_unpacks_a_plain_gzip_and_gives_up_on_two, 2, "/usr/include/isa-l/igzip_lib.h")
{
    char text[16] = "";

    expect_exit(0, "for i in $(seq %d); do printf hello | gzip; done >$T/a.gz", 1 + _i);
    FILE *const file = fopen(scratch("a.gz"), "rb");
    fast_inflater *const inflater = kept(fast_inflater_create(DEFLATE_GZIP, read_file, file));
    ck_assert_ptr_nonnull(inflater);
    ck_assert_int_eq(fast_inflate(inflater, text, sizeof text), _i == 0 ? 5 : -1);
    ck_assert_str_eq(text, "hello");
    fclose(file);
}

TEST(packed_changes_come_back_as_they_were)
{
    static trace_change changes[TRACE_BATCH];
    static trace_change read[TRACE_BATCH];
    packed_changes packed = {0};
    packed_cursor cursor = {0};
    uint64_t seed = 22;
    int64_t time_ps = 0;

    for (size_t i = 0; i < TRACE_BATCH; i++) {
        time_ps += (int64_t)random_next(&seed) << 18 >> random_next(&seed) % 56;
        changes[i] = (trace_change){.time_ps = time_ps,
                                    .level = random_next(&seed) >> random_next(&seed) % 32,
                                    .channel = random_next(&seed) % CHANNEL_LIMIT >>
                                               random_next(&seed) % 16};
    }
    ck_assert(packed_add(&packed, changes, 7, TRACE_BATCH) &&
              packed_add(&packed, changes + 7, TRACE_BATCH - 7, TRACE_BATCH));
    ck_assert_uint_eq(packed_read(&packed, &cursor, read), TRACE_BATCH);
    ck_assert_mem_eq(read, changes, sizeof changes);
    ck_assert_uint_eq(packed_read(&packed, &cursor, read), 0);
    packed_free(&packed);
}
