#include "models/blocks/power_meter.h"

#include <assert.h>

static void add_time(power_times *times, const power_meter *meter, int64_t now_ps)
{
    times->state_ps[meter->state] += now_ps - meter->since_ps;
    times->currents.time_ps[meter->current.figure][meter->current.factor] +=
        now_ps - meter->since_ps;
}

void meter_set(power_meter *meter, const chip *chip, display_state state, current_choice current)
{
    assert(current.figure < MAX_CURRENT_FIGURES && current.factor < MAX_CURRENT_FACTORS);
    if (state == DISPLAY_UNPOWERED) {
        current = (current_choice){.figure = chip->vdd_uv > 0 ? FIGURE_IN_RESET : FIGURE_UNPOWERED};
    } else if (state == DISPLAY_UNKNOWN) {
        current = (current_choice){.figure = FIGURE_UNKNOWN};
    } else if (state == DISPLAY_INHIBITED && current.figure != FIGURE_STANDBY) {
        current = (current_choice){.figure = FIGURE_INHIBITED};
    }
    add_time(&meter->times, meter, chip->now_ps);
    meter->since_ps = chip->now_ps;
    meter->state = state;
    meter->current = current;
}

power_times meter_read(const power_meter *meter, int64_t now_ps)
{
    power_times times = meter->times;

    add_time(&times, meter, now_ps);
    return times;
}
