/* Damage in the zip file around a .sr, .sal or .dsl capture. */
#include <sys/stat.h>

#include "tests/captures.h"

#define DECODE "$S decode --raw --chip bu9795zks2 "

/* By PKWARE's APPNOTE: a member's CRC stands 16 bytes before its name in the local header, and 30
 * bytes before it in the central one. */
static void spoil_crc(const char *archive, const char *member)
{
    char *const bytes = slurp(scratch(archive));
    struct stat about;
    int spoiled = 0;

    ck_assert_int_eq(stat(scratch(archive), &about), 0);
    for (size_t i = 30; i + strlen(member) <= (size_t)about.st_size; i++) {
        if (memcmp(bytes + i, member, strlen(member)) != 0) {
            continue;
        }
        if (memcmp(bytes + i - 30, "PK\3\4", 4) == 0) {
            bytes[i - 16] ^= 1;
            spoiled++;
        } else if (i >= 46 && memcmp(bytes + i - 46, "PK\1\2", 4) == 0) {
            bytes[i - 30] ^= 1;
            spoiled++;
        }
    }
    ck_assert_int_eq(spoiled, 2);
    put_bytes(archive, bytes, (size_t)about.st_size);
}

static const char *const members[][2] = {
    {"a.sal", "digital-6.bin"}, {"a.sal", "meta.json"}, {"a.sr", "logic-1-11"},
    {"a.sr", "analog-1-33-1"},  {"a.sr", "metadata"},   {"a.dsl", "L-2/1"},
    {"a.dsl", "header"},        {"a.dsl", "decoders"},
};

TEST_EACH(every_member_that_is_used_has_its_crc_checked, COUNT_OF(members))
{
    const char *const archive = members[_i][0];

    write_sal(2);
    write_sr();
    write_dsl();
    expect_exit(0, DECODE "$T/%s", archive);
    spoil_crc(archive, members[_i][1]);
    assert_has(expect_exit(2, DECODE "$T/%s", archive).err, "CRC");
}

/* The second size is too large to be held in memory. */
TEST_EACH(a_member_is_checked_though_the_run_stops_at_its_start, 2)
{
    const size_t size = _i == 0 ? 1 << 20 : 17 << 20;
    uint8_t *const samples = kept(malloc(size));

    memset(samples, 1, size);
    for (size_t i = 0; i < 1000; i++) {
        memcpy(samples + i * SAMPLES, bus_samples(), SAMPLES);
    }
    zip_text("a.sr", "version", "1");
    zip_text("a.sr", "metadata",
             "capturefile=logic-1\nsamplerate=1 MHz\nprobe1=CSB\nprobe2=SCL\nprobe3=SD\n");
    zip_bytes("a.sr", "logic-1", samples, size);
    ck_assert_str_eq(expect_exit(0, DECODE "--until 200us $T/a.sr").out, BUS_BYTES);
    spoil_crc("a.sr", "logic-1");
    assert_has(expect_exit(2, DECODE "--until 200us $T/a.sr").err, "CRC");
}

TEST(decoders_that_are_whole_but_no_json_are_passed_over)
{
    write_dsl();
    zip_text("a.dsl", "decoders", "[{");
    ck_assert_str_eq(expect_exit(0, DECODE "$T/a.dsl").out, BUS_BYTES);
}

TEST(a_sigrok_session_may_have_64_channels_but_not_65)
{
    zip_text("a.sr", "version", "2");
    zip_text("a.sr", "logic-1", repeated("x", 72));
    zip_text("a.sr", "metadata", "capturefile=logic-1\nunitsize=8\nprobe64=a\n");
    expect_exit(0, "$S info $T/a.sr");
    zip_text("a.sr", "metadata", "capturefile=logic-1\nunitsize=9\nprobe65=a\n");
    assert_has(expect_exit(2, "$S info $T/a.sr").err, "limit of 64 logic channels");
}
