/* Inputs past the limits of docs/limits.md, and outputs that cannot be finished. */
#include <signal.h>

#include "sim/util/files.h"
#include "tests/captures.h"
#include "tests/fuzz/targets.h"
#include "tests/picture.h"

/* 200 MB and 20 s of processor time. The sanitizers need far more address space than that. */
#ifdef __SANITIZE_ADDRESS__
#define CAPPED "prlimit --cpu=20 "
#else
#define CAPPED "prlimit --cpu=20 --data=200000000 "
#endif
#define RUN CAPPED "$S run --chip bu9795zks2 "
#define VCD "echo '$timescale 1ns $end'; "
#define SCRIPT "echo EA >$T/in; "

static const char *const excesses[][2] = {
    {"yes 0 | tr -d '\\n' | " RUN "-", "limit of 1 MiB"},
    {"{ " VCD "yes 0 | tr -d '\\n'; } | gzip -1 | " RUN "-", "limit of 1 MiB"},
    {"{ " VCD "yes '$scope module a $end'; } | " RUN "-", "256"},
    {"{ " VCD "seq 9999999 | sed 's/.*/$var wire 64 & & $end/'; } | " RUN "-", "4000000 signals"},
    {"{ " VCD "yes '$var wire 1 ! again $end'; } | " RUN "-", "4000000 signals"},
    {"seq -s, -f 'D%g' 5000 | sed 's/^/Time [s],/; p; s/D[0-9]*/0/g; s/Time .s./0/' | " RUN "-",
     "1023"},
    {"yes 'repeat 2' | " RUN "-", "16"},
    {"{ echo repeat 2; yes EA; } | " RUN "-", "100000"},
    {"yes 'wait 1000h' | " RUN "-", "50 days"},
    {SCRIPT RUN "--until 1201h $T/in", "50 days"},
    {SCRIPT "yes [ | head -c 1000000 >$T/p.json; " RUN "--panel $T/p.json $T/in", "limit of 1000"},
    {SCRIPT "{ printf '<svg><image href=\"'; head -c 10000100 /dev/zero | tr '\\0' A; echo "
            "'\"/></svg>'; } >$T/p.svg; " RUN "--panel $T/p.svg $T/in",
     "limit of 10 MB"},
    {SCRIPT "truncate -s 9G $T/p.json; " RUN "--panel $T/p.json $T/in", "16 MiB"},
    {SCRIPT "truncate -s 9G $T/p.svg; " RUN "--panel $T/p.svg $T/in", "16 MiB"},
    {SCRIPT "{ echo '<svg>'; yes '<g>' | head -99999; } >$T/p.svg; " RUN "--panel $T/p.svg $T/in",
     "depth"},
    {SCRIPT
     "{ echo '<svg>'; yes '<g id=\"SEG0.COM0\"/>' | head -9999; echo '</svg>'; } >$T/p.svg; " RUN
     "--panel $T/p.svg $T/in",
     "4096"},
    {SCRIPT "{ echo '{\"format\": 1, \"elements\": ['; yes '{},' | head -9999; echo '{}]}'; } "
            ">$T/p.json; " RUN "--panel $T/p.json $T/in",
     "1024"},
};

TEST_EACH(past_a_limit_comes_a_quick_refusal, COUNT_OF(excesses))
{
    assert_has(expect_exit(2, "%s", excesses[_i][0]).err, excesses[_i][1]);
}

TEST(an_archive_that_claims_to_unpack_past_the_limit_is_refused)
{
    const char *const path = write_sr();

    for (int i = 0; i < 80; i++) {
        zip_text("a.sr", format("filler-%d", i), "x");
    }
    const int size = atoi(shell("wc -c <%s", path).out);
    char *const bytes = slurp(path);
    for (char *entry = bytes; (entry = memmem(entry, bytes + size - entry, "PK\1\2", 4)); entry++) {
        memset(entry + 24, 0xF0, 4); /* the unpacked size */
    }
    assert_has(expect_exit(2, RUN "%s", put_bytes("big.sr", bytes, size)).err, "256 GiB");
}

TEST(no_picture_is_larger_than_its_limit_whatever_it_claims)
{
    put("p.svg", "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 9e8 2'><rect id='SEG0.COM0' "
                 "width='9e8' height='2'/></svg>");
    expect_exit(0, SCRIPT RUN "--panel $T/p.svg --png $T/a.png $T/in");
    ck_assert_int_eq(read_png(scratch("a.png")).width, 1200);

    expect_exit(0, RUN "--save-scenario $T/a.segsim.json $T/in");
    assert_has(
        expect_exit(2, "printf '\\177' | dd of=$T/a.golden.png bs=1 seek=20 conv=notrunc; " CAPPED
                       "$S test $T")
            .err,
        "a.golden.png");
}

#define LONG_RUN "printf 'EA 00 FF\\nC8\\n' >$T/in; echo \"\\$date old\" >$T/out.vcd; "

static void assert_nothing_is_lost(void)
{
    ck_assert_str_eq(expect_exit(0, "cd $T; ls | xargs; cat out.vcd").out,
                     "in out.vcd\n$date old\n");
}

TEST(a_full_disk_leaves_no_half_written_file_and_no_success)
{
    assert_has(
        expect_exit(2, LONG_RUN "ulimit -f 8; " RUN "--until 1000h --vcd $T/out.vcd $T/in").err,
        "out.vcd: cannot write");
    assert_has(expect_exit(2, "ulimit -f 8; " RUN "--png $T/out.png $T/in").err,
               "out.png: cannot write");
    assert_has(expect_exit(2, RUN "--json $T/in >/dev/full").err, "cannot write standard output");
    assert_nothing_is_lost();
}

TEST(a_closed_pipe_ends_an_endless_run_with_no_success)
{
    ck_assert_str_eq(expect_exit(0,
                                 "yes EA | { " CAPPED "$S decode --chip bu9795zks2 - 2>&1; echo $? "
                                 ">$T/status; } | head -1 >$T/first; cat $T/status")
                         .out,
                     "2\n");
}

TEST(ctrl_c_leaves_no_half_written_file_and_no_success)
{
    expect_exit(0, LONG_RUN "true");
    signal(SIGINT, SIG_DFL);
    const pid_t run = spawn("$S run --chip bu9795zks2 --until 1000h --vcd $T/out.vcd $T/in");

    eventually(atoi(shell("sed -n 's/^wchar: //p' /proc/%d/io", run).out) > 1000000);
    kill(run, SIGINT);
    ck_assert_int_ne(wait_for(run), 0);
    assert_nothing_is_lost();
}

TEST(text_from_a_capture_stays_text_in_every_output)
{
    static const char *const commands[] = {
        "info",
        "run --chip bu9795zks2",
        "run --chip bu9795zks2 --map SD=none",
        "run --json --chip bu9795zks2 --map CSB=a,SCL=b,SD=c",
        "diff $T/plain.vcd",
        "run --chip bu9795zks2 --map CSB=a,SCL=b,SD=c --vcd /dev/stdout"};
    const char *const wires =
        "$timescale 1us $end $var wire 1 a a $end $var wire 1 b b $end $var wire 1 c c $end ";

    put("plain.vcd", format("%s$enddefinitions $end #0 0a\n", wires));
    put("\"\033[2J\xFF$end.vcd",
        format("%s$var wire 1 d \xC2\x9B\"</x>%%n\xFF $end $enddefinitions $end #0 0a 0d #1 1",
               wires));
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const outcome outcome = shell("$S %s $T/*end.vcd", commands[i]);
        const char *const all = format("%s%s", outcome.out, outcome.err);
        assert_has(all, i == 3 ? "\\\"?[2J?$end.vcd" : "?");
        assert_lacks(all, "\033");
        assert_lacks(all, "\xC2\x9B");
        ck_assert_ptr_null(text_find_invalid(all));
        ck_assert(i != 3 || parse(outcome.out));
    }
}

/* Those not named "seed" once made a parser fail, under the sanitizers or without. */
TEST(the_fuzzers_inputs_are_taken_or_refused_with_a_cause)
{
    char *list = expect_exit(0, "cd tests/fuzz/inputs; ls -d */* | grep -v ^firmware/").out;
    int taken = 0;

    for (char *name; (name = strsep(&list, "\n"))[0];) {
        const char *const target = format("%.*s", (int)strcspn(name, "/"), name);
        segsim_error error = {""};
        size_t size;
        const char *const bytes =
            kept(read_whole_file(format("tests/fuzz/inputs/%s", name), 1 << 20, &size, NULL));
        const bool accepted = fuzz_one(
            target, (const uint8_t *)bytes, size,
            scratch(format("input.%s", strcmp(target, "part") == 0 ? "json" : target)), &error);
        ck_assert_msg(accepted || error.message[0], "%s is refused in silence", name);
        taken += accepted;
    }
    ck_assert_int_gt(taken, 12);
}
