#include "models/bu9795/current.h"

#include <assert.h>

enum { SAVE_MODE_1 = FIGURE_STANDBY + 1, DISPLAY };
enum { AS_IT_STANDS, SAVE_MODE_2, HIGH_POWER };

/* Page 3, "DC Characteristics", and the factors of DISCTL's "Reference current consumption data".
 * Power save mode 1 has a figure of its own, which is used in place of its factor of 0.5. */
const current_table bu9795_currents = {
    .figures =
        {
            [FIGURE_STANDBY] = {.state = "display off",
                                .conditions = "Ist, with the oscillator off",
                                .typical_ua = NO_FIGURE,
                                .max_ua = 5},
            [SAVE_MODE_1] = {.state = "display on, power save mode 1",
                             .conditions =
                                 "IDD1 at VDD 3.3 V, 25 C, 70 Hz, 1/3 bias, frame inversion",
                             .typical_ua = 12.5,
                             .max_ua = 30},
            [DISPLAY] =
                {.state = "display on",
                 .conditions =
                     "IDD2 at VDD 3.3 V, 25 C, normal mode, 80 Hz, 1/3 bias, line inversion",
                 .typical_ua = 20,
                 .max_ua = 40},
        },
    .factors =
        {
            [AS_IT_STANDS] = {.factor = 1},
            [SAVE_MODE_2] = {.mode = "power save mode 2", .factor = 0.67},
            [HIGH_POWER] = {.mode = "high power mode", .factor = 1.8},
        },
};

current_choice bu9795_current(bool driving, unsigned mode)
{
    static const current_choice by_mode[] = {
        {.figure = SAVE_MODE_1},
        {.figure = DISPLAY, .factor = SAVE_MODE_2},
        {.figure = DISPLAY},
        {.figure = DISPLAY, .factor = HIGH_POWER},
    };

    assert(mode < COUNT_OF(by_mode));
    return driving ? by_mode[mode] : (current_choice){.figure = FIGURE_STANDBY};
}
