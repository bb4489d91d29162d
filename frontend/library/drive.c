/* segsim.h: a chip's life, its bus, and what drives it. */
#include "frontend/library/library.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/text.h"

#define PACE_PS MILLISECONDS(10) /* how often a window is kept up with */

_Static_assert((int)SEGSIM_PWMIN == (int)INPUT_PWMIN, "the public pins are the inputs");

#define EACH_ON_BUS(each, chip)                            \
    for (segsim *each = (chip); /* NOLINT: it is a name */ \
         (each); (each) = (each)->next == (chip) ? NULL : (each)->next)

struct segsim_state {
    size_t count;
    struct {
        const segsim *owner;
        const part *part;
        sim_state state;
    } chips[];
};

const char *segsim_version(void)
{
    return SEGSIM_VERSION;
}

const char *segsim_last_error(const segsim *chip)
{
    return chip->error.message;
}

int64_t segsim_now(const segsim *chip)
{
    return sim_now(&chip->sim);
}

static void advance_bus(segsim *chip, int64_t time_ps)
{
    bool paced = false;

    EACH_ON_BUS (each, chip) {
        paced |= each->followers[FOLLOWER_WINDOW] != NULL;
    }
    while (segsim_now(chip) < time_ps) {
        const int64_t pace_ps = paced ? (segsim_now(chip) / PACE_PS + 1) * PACE_PS : NEVER;
        const int64_t next_ps = min64(pace_ps, time_ps);
        paced = paced && next_ps != pace_ps;
        EACH_ON_BUS (each, chip) {
            follower *const window = each->followers[FOLLOWER_WINDOW];
            sim_advance(&each->sim, next_ps);
            if (window && next_ps == pace_ps) {
                window->keep_up(window, each);
                paced |= each->followers[FOLLOWER_WINDOW] != NULL;
            }
        }
    }
}

static void drive_bus(void *context, int64_t time_ps, input_id input, bool level)
{
    segsim *const chip = context;

    advance_bus(chip, time_ps);
    EACH_ON_BUS (each, chip) {
        if (each == chip || input == INPUT_CLOCK || input == INPUT_DATA ||
            (input == INPUT_SELECT && each->select_group == chip->select_group)) {
            sim_drive(&each->sim, time_ps, input, level);
        }
    }
}

bool segsim_read_sdo(const segsim *chip)
{
    const segsim *each = chip;
    int32_t levels_uv[OUTPUT_COUNT];

    do {
        sim_outputs(&each->sim, levels_uv);
        each = each->next;
    } while (levels_uv[OUTPUT_SDO] != 0 && each != chip);
    return levels_uv[OUTPUT_SDO] != 0;
}

static bool sample_bus(void *context)
{
    segsim *const chip = context;
    advance_bus(chip, chip->master.now_ps);
    return segsim_read_sdo(chip);
}

static bool in_range(segsim_error *error, const char *what, double value, double low, double high)
{
    return (value >= low && value <= high) ||
           FAIL(error, "%s must be from %g to %g, not %g", what, low, high, value);
}

static bool load_files(segsim *chip, const segsim_config *config, chip_setup *setup,
                       segsim_error *error)
{
    chip->panel_name = config->panel ? strdup(config->panel) : NULL;
    chip->layout_name = config->layout ? strdup(config->layout) : NULL;
    if (!chip->panel_name != !config->panel || !chip->layout_name != !config->layout) {
        return OUT_OF_MEMORY(error);
    }
    setup->layout = &chip->layout;
    if ((setup->part->family->frames || config->layout) &&
        !layout_load(&chip->layout, config->layout, setup->part, error)) {
        return false;
    }
    if (config->panel && ends_with(config->panel, ".svg")) {
        return FAIL_AT(error, config->panel, 0,
                       "the library reads no artwork; name it as the \"artwork\" of a JSON panel");
    }
    if (config->panel && !panel_load(&chip->panel, config->panel, setup->part, error)) {
        return false;
    }
    if (config->panel) {
        panel_configure(&chip->panel, setup);
    }
    return true;
}

segsim *api_create(const part *part, const segsim_config *config, segsim_error *error)
{
    chip_setup setup = sim_default_setup(part);

    if (!in_range(error, "vdd", config->vdd, 0, 100) ||
        !in_range(error, "vlcd", config->vlcd, 0, part_has_input(part, INPUT_VLCD) ? 100 : 0) ||
        (config->osc_hz != 0 && !in_range(error, "osc_hz", config->osc_hz, 1, 40e6))) {
        return NULL;
    }
    segsim *const chip = calloc(1, sizeof *chip);
    if (!chip) {
        set_error(error, "out of memory");
        return NULL;
    }
    chip->next = chip->select_group = chip;
    if (!load_files(chip, config, &setup, error)) {
        segsim_close(chip);
        return NULL;
    }
    setup.vdd_uv = config->vdd != 0 ? (int32_t)lround(config->vdd * 1e6) : setup.vdd_uv;
    setup.vlcd_uv = config->vlcd != 0 ? (int32_t)lround(config->vlcd * 1e6) : setup.vlcd_uv;
    setup.oscillator_millihertz =
        config->osc_hz != 0 ? 10 * llround(config->osc_hz * 100) : setup.oscillator_millihertz;
    setup.start_running = config->start_running;
    setup.no_diodes = config->no_diodes;
    sim_start(&chip->sim, &setup);
    sim_apply(&chip->sim,
              &(input_event){.value = sim_chip(&chip->sim)->levels, .kind = EVENT_LOGIC}, 1);
    chip->master = (bus_master){drive_bus,
                                sample_bus,
                                chip,
                                0,
                                master_half_period(HERTZ(1000000)),
                                0,
                                part->family->bus->lsb_first};
    chip->pin_delay_ps = NANOSECONDS(250);
    return chip;
}

bool api_finish(segsim *chip, unsigned which)
{
    follower *const ending = chip->followers[which];
    chip->followers[which] = NULL;
    return !ending || ending->finish(ending, chip);
}

void segsim_close(segsim *chip)
{
    if (!chip) {
        return;
    }
    segsim *before = chip;
    while (before->next != chip) {
        before = before->next;
    }
    before->next = chip->next;
    for (unsigned which = 0; which < FOLLOWER_COUNT; which++) {
        api_finish(chip, which);
    }
    panel_free(&chip->panel);
    free(chip->panel_name);
    free(chip->layout_name);
    free(chip);
}

bool segsim_share_bus(segsim *chip, segsim *other, bool shared_select)
{
    if (!other || other == chip || other->next != other) {
        return FAIL(&chip->error, "the other chip must be one that is on no bus yet");
    }
    if (segsim_now(chip) != 0 || segsim_now(other) != 0) {
        return FAIL(&chip->error, "chips must share a bus before any time passes");
    }
    if (shared_select && chip->sim.setup.part->family->bus != other->sim.setup.part->family->bus) {
        return FAIL(&chip->error,
                    "CSB and SCE cannot be one line: one is active low, the other high");
    }
    other->next = chip->next;
    chip->next = other;
    other->select_group = shared_select ? chip->select_group : other;
    return true;
}

static bool has_time(segsim *chip, double duration_ps)
{
    return (duration_ps >= 0 && duration_ps <= (double)(TIME_LIMIT_PS - segsim_now(chip))) ||
           FAIL(&chip->error, "time runs only forward, and for " TIME_LIMIT_TEXT " at most");
}

bool segsim_advance(segsim *chip, int64_t duration_ps)
{
    if (!has_time(chip, (double)duration_ps)) {
        return false;
    }
    advance_bus(chip, min64(segsim_now(chip) + duration_ps, TIME_LIMIT_PS));
    return true;
}

static bool has_input(segsim *chip, bool in_enum, input_id input)
{
    const part *const part = chip->sim.setup.part;
    return (in_enum && part_has_input(part, input)) ||
           FAIL(&chip->error, "%s has no such input", part->name);
}

/* At time 0 a level is where the pin starts, so a recording would show no edge there. */
static void leave_time_0(segsim *chip)
{
    advance_bus(chip, NANOSECONDS(1));
}

bool segsim_set_pin(segsim *chip, segsim_pin pin, bool level)
{
    if (!has_input(chip, (unsigned)pin <= SEGSIM_PWMIN, (input_id)pin) ||
        !has_time(chip, (double)chip->pin_delay_ps)) {
        return false;
    }
    if ((input_id)pin != INPUT_INHB) {
        leave_time_0(chip);
    }
    drive_bus(chip, segsim_now(chip), (input_id)pin, level);
    return segsim_advance(chip, chip->pin_delay_ps);
}

bool segsim_set_pin_delay(segsim *chip, int64_t delay_ps)
{
    if (delay_ps < NANOSECONDS(1)) { /* a recorded VCD would lose the pulses */
        return FAIL(&chip->error, "the pin delay must be at least 1 ns");
    }
    if (!has_time(chip, (double)delay_ps)) {
        return false;
    }
    EACH_ON_BUS (each, chip) {
        each->pin_delay_ps = delay_ps;
    }
    return true;
}

bool segsim_spi_setup(segsim *chip, double hz, int mode, bool lsb_first)
{
    if (!in_range(&chip->error, "the SPI rate", hz, 1, 1e9) ||
        !in_range(&chip->error, "the SPI mode", mode, 0, 3)) {
        return false;
    }
    chip->master.half_period_ps = master_half_period(llround(hz * 1000));
    chip->master.mode = (uint8_t)mode;
    chip->master.lsb_first = lsb_first;
    drive_bus(chip, segsim_now(chip), INPUT_CLOCK, bit((uint64_t)mode, 1));
    return true;
}

bool segsim_spi_transfer(segsim *chip, const uint8_t *out, uint8_t *in, size_t count)
{
    bus_master *const master = &chip->master;

    if (!has_time(chip, (16 * (double)count + 2) * (double)master->half_period_ps)) {
        return false;
    }
    master->now_ps = segsim_now(chip);
    master_idle(master);
    master->now_ps += master->half_period_ps;
    for (size_t i = 0; i < count; i++) {
        const uint32_t sampled = master_bits(master, out ? out[i] : 0, 8);
        if (in) {
            in[i] = (uint8_t)sampled;
        }
    }
    advance_bus(chip, master->now_ps + master->half_period_ps);
    return true;
}

static void apply_quantity(segsim *chip, event_kind kind, double value)
{
    sim_apply(&chip->sim,
              &(input_event){.time_ps = segsim_now(chip),
                             .value = (uint32_t)llround(value),
                             .kind = (uint16_t)kind},
              1);
}

bool segsim_set_supply(segsim *chip, segsim_supply supply, double volts)
{
    if (!has_input(chip, (unsigned)supply <= SEGSIM_VLCD,
                   supply == SEGSIM_VDD ? INPUT_VDD : INPUT_VLCD) ||
        !in_range(&chip->error, "a supply", volts, 0, 100)) {
        return false;
    }
    apply_quantity(chip, supply == SEGSIM_VDD ? EVENT_VDD : EVENT_VLCD, volts * 1e6);
    return true;
}

bool segsim_set_clock(segsim *chip, double hz)
{
    if (!in_range(&chip->error, "the clock", hz, 0, 40e6)) {
        return false;
    }
    apply_quantity(chip, EVENT_OSC_HZ, hz * 100);
    return true;
}

bool segsim_set_key(segsim *chip, int key, bool closed)
{
    if (!has_input(chip, true, INPUT_KEY1) ||
        !in_range(&chip->error, "a key", key, 1, part_key_count(chip->sim.setup.part))) {
        return false;
    }
    sim_drive(&chip->sim, segsim_now(chip), (input_id)(INPUT_KEY1 + key - 1), closed);
    return true;
}

segsim_state *segsim_save(segsim *chip)
{
    size_t count = 0;

    EACH_ON_BUS (each, chip) {
        count++;
    }
    segsim_state *const state = calloc(1, sizeof *state + count * sizeof state->chips[0]);
    if (!state) {
        set_error(&chip->error, "out of memory");
        return NULL;
    }
    EACH_ON_BUS (each, chip) {
        state->chips[state->count].owner = each;
        state->chips[state->count].part = each->sim.setup.part;
        state->chips[state->count++].state = each->sim.state;
    }
    return state;
}

static const sim_state *saved_for(const segsim_state *state, const segsim *chip)
{
    for (size_t i = 0; state && i < state->count; i++) {
        if (state->chips[i].owner == chip && state->chips[i].part == chip->sim.setup.part) {
            return &state->chips[i].state;
        }
    }
    return NULL;
}

bool segsim_restore(segsim *chip, const segsim_state *state)
{
    EACH_ON_BUS (each, chip) {
        if (!saved_for(state, each)) {
            return FAIL(&chip->error, "that state was saved from other chips");
        }
        if (each->followers[FOLLOWER_VCD] || each->followers[FOLLOWER_WINDOW]) {
            return FAIL(&chip->error, "time cannot jump while a VCD or a window follows it");
        }
    }
    EACH_ON_BUS (each, chip) {
        sim_restore(&each->sim, saved_for(state, each));
    }
    return true;
}

void segsim_free_state(segsim_state *state)
{
    free(state);
}
