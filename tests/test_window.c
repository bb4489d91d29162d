/* The real window, on a private X server. */
#include "tests/picture.h"

#define BIG_DOT                                                                                  \
    "{\"format\": 1, \"size\": [400, 300], \"elements\": ["                                      \
    "{\"type\": \"dot\", \"field\": \"f\", \"at\": [100, 50], \"size\": [200, 200], \"pixel\": " \
    "\"SEG0.COM0\"}]}"

static const box dot_area = {480, 290, 60, 60};

TEST(the_window_plays_the_input_and_quits_on_q)
{
    put("p.json", BIG_DOT);
    put("a.bus", "EA 00 00\nC8\nwait 1s\n00 80\n");
    start_screen();
    const pid_t viewer = spawn("$S view --chip bu9795zks2 --panel $T/p.json $T/a.bus");

    eventually(count_darker(grab_screen(), dot_area, 150) == 0);
    eventually(count_darker(grab_screen(), dot_area, 60) == 3600);
    expect_exit(0, "xdotool mousemove 600 300 key q");
    ck_assert_int_eq(wait_for(viewer), 0);
}

TEST(with_no_display_view_says_so)
{
    assert_has(
        expect_exit(2, "echo EA >$T/a.bus; env -u DISPLAY -u WAYLAND_DISPLAY -u XDG_RUNTIME_DIR -u "
                       "SDL_VIDEODRIVER $S view --chip bu9795zks2 $T/a.bus")
            .err,
        "no display");
}
