/* How the program is put together: what a command loads, and the check of the layers. */
#include "tests/support.h"

#define SAMPLE "--chip bu9795afv --panel thermometer traces/samples/thermometer.bus"

/* The graphics libraries that the dynamic linker loads for a command. */
static const char *graphics_loaded_by(const char *arguments)
{
    return shell("LD_DEBUG=libs $S %s 2>&1 | grep -oE 'init: .*lib(SDL2|cairo|rsvg|xml2)[.-]' | "
                 "sed 's/.*lib//; s/.$//' | LC_ALL=C sort -u | xargs",
                 arguments)
        .out;
}

static const char *const commands_that_draw_nothing[] = {
    "run " SAMPLE,
    "run --json --vcd $T/a.vcd " SAMPLE,
    "decode " SAMPLE,
    "info traces/samples/thermometer.golden.vcd.gz",
    "diff traces/samples/climate.golden.vcd.gz traces/samples/climate.golden.vcd.gz",
    "test --artifacts $T traces/samples",
    "parts",
};

TEST_EACH(a_command_that_draws_nothing_loads_no_graphics, COUNT_OF(commands_that_draw_nothing))
{
    ck_assert_str_eq(graphics_loaded_by(commands_that_draw_nothing[_i]), "\n");
}

TEST(a_picture_loads_cairo_but_not_sdl)
{
    ck_assert_str_eq(graphics_loaded_by("run --png $T/a.png " SAMPLE), "cairo rsvg xml2\n");
}

static const struct {
    const char *arguments, *says;
} missing_modules[] = {
    {"run --png $T/a.png " SAMPLE, "--png needs the drawing module"},
    {"view " SAMPLE, "the window needs the window module"},
    {"run --chip bu97981kv --panel examples/artwork/kettle.json examples/artwork/kettle.bus",
     "kettle.svg: SVG artwork needs the drawing module"},
};

TEST_EACH(a_program_without_its_modules_says_what_is_missing, COUNT_OF(missing_modules))
{
    const outcome outcome =
        expect_exit(2, "cp $S $T && $T/segsim %s", missing_modules[_i].arguments);
    assert_has(outcome.err, missing_modules[_i].says);
    assert_has(outcome.err, "Cairo");
}

TEST(modules_are_found_from_a_moved_prefix_and_through_a_link)
{
    expect_exit(0,
                "mkdir -p \"$T/a b/bin\" \"$T/a b/lib\" && cp $S \"$T/a b/bin\" && "
                "cp -r %s \"$T/a b/lib/segsim\" && ln -s \"$T/a b/bin/segsim\" $T/link && "
                "$T/link run --png $T/a.png " SAMPLE " && test -s $T/a.png",
                built("modules"));
    assert_has(
        expect_exit(2, "echo >\"$T/a b/lib/segsim/draw.so\"; $T/link run --png $T/a.png " SAMPLE)
            .err,
        "could not be loaded");
}

/* A tree in which frontend/ calls models/, and that calls sim/, with one more line in one file. */
static const struct {
    const char *file, *line, *says;
} trees[] = {
    {"sim/a.c", "", NULL},
    {"sim/a.c", "#include \"models/b.h\"", "sim/a.c includes models/b.h"},
    {"traces/t.c", "#include \"models/b.h\"", "traces/t.c includes models/b.h"},
    {"traces/t.c", "int b(void); int u(void) { return b(); }",
     "traces/t.c links to models/b.c (b)"},
    {"sim/a.c", "extern int t; int *u = &t;", "sim/a.c links to traces/t.c (t)"},
    {"frontend/c.c", "int w(void); int u(void) { return w(); }", "links to frontend/window/w.c"},
    {"frontend/c.c", "int d(void); int u(void) { return d(); }", "call each other"},
    {"models/b.c", "#include <unistd.h>", "models/b.c includes <unistd.h>"},
};

TEST_EACH(the_check_of_the_layers_finds_each_fault, COUNT_OF(trees))
{
    expect_exit(0, "cd $T; mkdir -p sim models traces frontend/window; touch models/b.h sim/a.h");
    put("sim/a.c", "#include \"sim/a.h\"\nint a(void) { return 1; }\n");
    put("models/b.c", "int a(void); int b(void) { return a(); }\n");
    put("traces/t.c", "int t = 1;\n");
    put("frontend/c.c", "int b(void); int c(void) { return b(); }\n");
    put("frontend/d.c", "int c(void); int d(void) { return c(); }\n");
    put("frontend/window/w.c", "int w(void) { return 1; }\n");
    put(trees[_i].file, format("%s%s\n", slurp(scratch(trees[_i].file)), trees[_i].line));

    const outcome outcome =
        expect_exit(trees[_i].says ? 1 : 0,
                    "layers=$PWD/.ci/layers; cd $T; for source in $(find . -name '*.c'); do "
                    "cc -I. -c $source -o ${source%%.c}.o; done; sh $layers .");
    assert_has(outcome.out, trees[_i].says ? trees[_i].says : "point down");
}
