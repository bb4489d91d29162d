#include "models/bu97981/current.h"

#include "models/bu97981/registers.h"

enum { DISPLAY = FIGURE_STANDBY + 1, REGULATED, REGULATED_PWM, UNREGULATED_PWM, PWM_ALONE };

#define CONDITIONS \
    "VDD 3.3 V, VLCD 5 V, 25 C, 64 Hz, 1/3 bias, power save mode 1, frame inversion, outputs open"

/* "DC characteristics", and the factors of MODESET's "Reference data of consumption current".
 * [assumed] A factor applies to the sum; the datasheet does not say to which supply. */
const current_table bu97981_currents = {
    .figures =
        {
            [FIGURE_STANDBY] = {.state = "display off",
                                .conditions =
                                    "IstVDD + IstVLCD, with the oscillator off and all inputs low",
                                .typical_ua = 3 + 0.5,
                                .max_ua = 10 + 5},
            [DISPLAY] = {.state = "display on",
                         .conditions = "IVDD1 + IVLCD1 at " CONDITIONS,
                         .typical_ua = 8 + 10,
                         .max_ua = 15 + 15},
            [REGULATED] = {.state = "display on, with the regulator",
                           .conditions = "IVDD1 + IVLCD2 at " CONDITIONS,
                           .typical_ua = 8 + 25,
                           .max_ua = 15 + 40},
            [REGULATED_PWM] = {.state = "display on, with the regulator and PWM",
                               .conditions = "IVDD2 + IVLCD3 at a PWM of 500 Hz, " CONDITIONS,
                               .typical_ua = 90 + 30,
                               .max_ua = 130 + 48},
            [UNREGULATED_PWM] = {.state = "display on, with PWM and no regulator",
                                 .typical_ua = NO_FIGURE,
                                 .max_ua = NO_FIGURE},
            [PWM_ALONE] = {.state = "display off, with PWM",
                           .typical_ua = NO_FIGURE,
                           .max_ua = NO_FIGURE},
        },
    /* By MODESET's P1 and P0 */
    .factors =
        {
            {.factor = 1},
            {.mode = "power save mode 2", .factor = 1.7},
            {.mode = "normal mode", .factor = 2.7},
            {.mode = "high power mode", .factor = 5},
        },
};

current_choice bu97981_current(const bu97981 *self)
{
    const bool pwm = bu97981_clock_mode(self) >= CLOCK_INTERNAL_PWM;
    current_choice choice = {.factor = bits(self->registers[MODESET], 1, 0)};

    if (!drive_running(&self->core.drive)) {
        return (current_choice){.figure = pwm ? PWM_ALONE : FIGURE_STANDBY};
    }
    if (bu97981_regulator_uv(self) != 0) {
        choice.figure = pwm ? REGULATED_PWM : REGULATED;
    } else {
        choice.figure = pwm ? UNREGULATED_PWM : DISPLAY;
    }
    return choice;
}
