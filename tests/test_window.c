/* The real window, on a private X server, driven by xdotool. */
#include "tests/picture.h"

/* Two dots and a key. In a window of 1280 by 800, the glass is 838 wide and starts at (9, 34). */
#define PANEL(first, second, more)                                                             \
    "{\"format\": 1, \"size\": [838, 374], \"elements\": ["                                    \
    "{\"type\": \"dot\", \"field\": \"f\", \"at\": [100, 50], \"size\": [200, 200], "          \
    "\"pixel\": \"" first "\"}, {\"type\": \"dot\", \"at\": [400, 50], \"size\": [200, 200], " \
    "\"pixel\": \"" second "\"}" more "]}"
#define KEY ", {\"type\": \"key\", \"key\": 3, \"at\": [650, 100], \"size\": [150, 100]}"
#define CLICK_KEY "xdotool mousemove 730 180 click 1"

static const box first_dot = {180, 150, 60, 60};

static const char *title(void)
{
    return shell("xdotool search --name '^segsim' getwindowname").out;
}

static pid_t view(const char *arguments)
{
    start_screen();
    const pid_t viewer = spawn(format("$S view %s", arguments));
    eventually(strstr(title(), " on bu"));
    return viewer;
}

static void quit(pid_t viewer, int status)
{
    expect_exit(0, "xdotool mousemove 20 20 key q");
    ck_assert_int_eq(wait_for(viewer), status);
}

/* The rows of the difference's lane that its trace reaches. */
static int swing_on_scope(void)
{
    const picture screen = grab_screen();
    int rows = 0;

    for (int y = 440; y < 700; y++) {
        rows += count_color(screen, (box){180, y, 650, 1}, 0x7BE38B) > 0;
    }
    return rows;
}

TEST(the_window_plays_the_input_and_a_clicked_pixel_goes_on_the_scope)
{
    put("p.json", PANEL("SEG0.COM0", "SEG1.COM0", ""));
    put("a.bus", "EA 00 00\nC8\nwait 1s\n00 80\n");
    const pid_t viewer = view("--chip bu9795zks2 --panel $T/p.json $T/a.bus");

    eventually(count_darker(grab_screen(), first_dot, 60) == 3600 && strstr(title(), "f \".\""));
    eventually(swing_on_scope() > 85);
    expect_exit(0, "xdotool mousemove 500 180 click 1");
    eventually(abs(swing_on_scope() - 33) < 5); /* a third as much, at 1/3 bias */
    quit(viewer, 0);
}

TEST(the_timeline_seeks_both_ways_and_the_window_resizes_and_saves_itself)
{
    put("p.json", PANEL("SEG0.COM0", "SEG1.COM0", ""));
    put("a.bus", "EA 00 00\nC8\nwait 1s\n00 80\n");
    start_screen();
    const pid_t viewer =
        spawn("env -C $T $S view --chip bu9795zks2 --panel p.json --paused --until 2s a.bus");

    eventually(strstr(title(), "paused at 2 s | f \".\""));
    expect_exit(0, "xdotool mousemove 329 762 click 1"); /* a quarter of the way */
    eventually(strstr(title(), "paused at 500 ms | f \"\""));
    ck_assert_int_eq(count_darker(grab_screen(), first_dot, 150), 0);
    expect_exit(0, "xdotool mousemove 951 762 click 1");
    eventually(count_darker(grab_screen(), first_dot, 60) == 3600);

    expect_exit(0, "xdotool mousemove 20 20 search --name ^segsim windowsize 640 480");
    eventually(count_color(grab_screen(), (box){0, 400, 640, 80}, 0xFFFFFF) > 40); /* the cursor */
    expect_exit(0, "xdotool key s");
    eventually(access(scratch("segsim-1.png"), F_OK) == 0);
    ck_assert_int_eq(read_png(scratch("segsim-1.png")).width, 640);
    quit(viewer, 0);
}

TEST(a_clicked_key_is_read_by_the_input)
{
    put("p.json", PANEL("S6.COM1", "S7.COM1", KEY));
    put("a.bus", "frame BU=0 SC=0 KM=0\nwait 1s\nread\n");
    const pid_t viewer = view("--chip bu97601fv --panel $T/p.json --paused $T/a.bus");

    /* With no key, the read is a finding, marked in yellow on the timeline. */
    eventually(count_color(grab_screen(), (box){0, 745, 1280, 20}, 0xFFC24D) > 0);
    expect_exit(0, "xdotool mousemove 329 762 click 1 && " CLICK_KEY);
    eventually(count_color(grab_screen(), (box){0, 745, 1280, 20}, 0xFFC24D) == 0);
    quit(viewer, 0);
}

TEST(an_idle_pipe_does_not_freeze_the_window_and_bad_input_is_shown)
{
    put("p.json", PANEL("SEG0.COM0", "SEG1.COM0", ""));
    expect_exit(0, "mkfifo $T/pipe");
    FILE *const pipe = fopen(scratch("pipe"), "r+e");
    const pid_t viewer = view("--chip bu9795zks2 --panel $T/p.json - <$T/pipe 2>$T/err");

    expect_exit(0, "xdotool mousemove 20 20 key space");
    eventually(strstr(title(), "paused"));
    expect_exit(0, "xdotool key space");
    fputs("EA 00 80\nC8\n", pipe);
    fflush(pipe);
    eventually(count_darker(grab_screen(), first_dot, 60) == 3600);
    fputs("00 00\n", pipe);
    fflush(pipe);
    eventually(count_darker(grab_screen(), first_dot, 150) == 0);
    fputs("nonsense\n", pipe);
    fflush(pipe);
    eventually(count_color(grab_screen(), (box){0, 0, 1280, 40}, 0x8E2323) > 10000);
    quit(viewer, 2);
    assert_has(slurp(scratch("err")), ":4:");
    fclose(pipe);
}

TEST(a_program_shows_its_glass_live_and_gets_the_clicks)
{
    segsim_error error;
    segsim *const chip = segsim_open(
        "bu97601fv", &(segsim_config){.panel = put("p.json", PANEL("S6.COM1", "S7.COM1", KEY))},
        &error);
    const uint8_t first_frame[10] = {0x46, [3] = 0x10, [8] = 0x03}; /* D21 and 1/4 duty */

    start_screen();
    setenv("SEGSIM", built("segsim"), 1);
    ck_assert_msg(segsim_show(chip), "%s", segsim_last_error(chip));
    segsim_spi_transfer(chip, first_frame, NULL, 1);
    segsim_set_pin(chip, SEGSIM_SCE, true);
    segsim_spi_transfer(chip, first_frame + 1, NULL, 9);
    segsim_set_pin(chip, SEGSIM_SCE, false);
    eventually(segsim_advance(chip, SEGSIM_MS(50)) &&
               count_darker(grab_screen(), first_dot, 60) == 3600);
    ck_assert(segsim_read_sdo(chip));
    expect_exit(0, "xdotool mousemove 730 180 mousedown 1");
    eventually(segsim_advance(chip, SEGSIM_MS(50)) && !segsim_read_sdo(chip));
    expect_exit(0, "xdotool mouseup 1 key q");
    eventually(!segsim_showing(chip));
    segsim_close(chip);
}

TEST_NEEDING(a_click_changes_the_digits_and_the_backlight_through_the_arduino_sketch, 1,
             "segsim-avr")
{
    expect_exit(0, "env -u MAKEFLAGS make -s -C examples/arduino OUT=$T");
    start_screen();
    const pid_t viewer =
        spawn("$S-avr --view --mcu atmega328p --freq 16MHz --chip bu97601fv --panel car-radio "
              "--map SCE=PB2,SCL=PB5,SDI=PB3,SDO=PB4,INHb=PB1 $T/radio.elf");

    eventually(strstr(title(), "\"98.5\""));
    const uint32_t bright = grab_screen().rgb[125 * 1280 + 600];
    expect_exit(0, "xdotool mousemove 795 150 click 1");
    eventually(strstr(title(), "\"98.6\""));
    expect_exit(0, "sleep 0.3; xdotool mousemove 665 325 click 1");
    eventually(bits(grab_screen().rgb[125 * 1280 + 600], 23, 16) < bits(bright, 23, 16) - 15);
    quit(viewer, 0);
}

TEST(with_no_display_view_says_so)
{
    assert_has(
        expect_exit(2, "echo EA >$T/a.bus; env -u DISPLAY -u WAYLAND_DISPLAY -u XDG_RUNTIME_DIR -u "
                       "SDL_VIDEODRIVER $S view --chip bu9795zks2 $T/a.bus")
            .err,
        "no display");
}
