#include "sim/master.h"

#include "sim/clock.h"

int64_t master_half_period(int64_t millihertz)
{
    return cycles_duration(2 * millihertz, 1);
}

void master_drive(const bus_master *master, input_id input, bool level)
{
    master->drive(master->context, master->now_ps, input, level);
}

void master_idle(const bus_master *master)
{
    master_drive(master, INPUT_CLOCK, bit(master->mode, 1));
}

void master_select(bus_master *master, bool level)
{
    master->now_ps += master->half_period_ps;
    master_drive(master, INPUT_SELECT, level);
    master->now_ps += master->half_period_ps;
}

static bool clock_bit(bus_master *master, bool level)
{
    const bool idle = bit(master->mode, 1);
    const bool second_edge_samples = bit(master->mode, 0);

    master_drive(master, INPUT_DATA, level);
    if (second_edge_samples) {
        master_drive(master, INPUT_CLOCK, !idle);
    }
    master->now_ps += master->half_period_ps;
    const bool sampled = master->sample && master->sample(master->context);
    master_drive(master, INPUT_CLOCK, second_edge_samples ? idle : !idle);
    master->now_ps += master->half_period_ps;
    if (!second_edge_samples) {
        master_drive(master, INPUT_CLOCK, idle);
    }
    return sampled;
}

uint32_t master_bits(bus_master *master, uint32_t value, unsigned count)
{
    uint32_t sampled = 0;
    for (unsigned i = 0; i < count; i++) {
        const unsigned place = master->lsb_first ? i : count - 1 - i;
        sampled |= (uint32_t)clock_bit(master, bit(value, place)) << place;
    }
    return sampled;
}
