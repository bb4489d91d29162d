#include "frontend/firmware/avr/board.h"

#include <math.h>
#include <string.h>

#include "frontend/firmware/avr/firmware.h"
#include "frontend/firmware/avr/wires.h"
#include "sim/sim.h"
#include "traces/formats/formats.h"

#define SLICE_PS MILLISECONDS(1) /* how far the firmware runs in one read */
enum { ROOM_FOR_A_STEP = 256 };  /* the most changes that one step of the MCU may bring */
enum { CLICK_LIMIT = 64 };

typedef struct {
    uint8_t key;
    bool down;
} key_click;

typedef struct {
    const board_options *options;
    mcu mcu;
    findings log;
    text_line built_for; /* the MCU that the firmware's file names, if any */
    wires wires;
    uint32_t channels[INPUT_COUNT];

    simulator sim;
    input_event pins; /* as last driven */
    key_set keys_closed;
    bool sdo_high;
    int64_t now_ps, slice_end_ps;
    trace_change *out, *out_end; /* the room that is left in this read */

    trace keys;
    trace_change key_changes[TRACE_BATCH];
    size_t key_count, keys_taken;
    key_click clicks[CLICK_LIMIT]; /* from the window, for the next slice */
    size_t click_count;
} board;

static int64_t time_of(const board *self, avr_cycle_count_t cycle)
{
    return clocks_time_of(&self->mcu.clocks, cycle);
}

static void add_change(board *self, trace_change change)
{
    if (self->out < self->out_end) {
        *self->out++ = change;
    }
}

static void set_key(board *self, input_id input, logic_level level)
{
    const key_set keys =
        (key_set)with_bit(self->keys_closed, input - INPUT_KEY1, level == LOGIC_HIGH);

    if (keys != self->keys_closed) {
        self->keys_closed = keys;
        add_change(self, (trace_change){.time_ps = self->now_ps,
                                        .level = level,
                                        .channel = self->channels[input]});
    }
}

static void set_input(board *self, input_id input, logic_level level)
{
    const bool driven = level <= LOGIC_HIGH;

    if (driven != !bit(self->pins.undriven, input) ||
        (driven && level != bit(self->pins.value, input))) {
        self->pins.value = (uint32_t)with_bit(self->pins.value, input, level == LOGIC_HIGH);
        self->pins.undriven = (uint16_t)with_bit(self->pins.undriven, input, !driven);
        add_change(self, (trace_change){.time_ps = self->now_ps,
                                        .level = level,
                                        .channel = self->channels[input]});
    }
}

static void feed_back_sdo(board *self, bool high)
{
    self->sdo_high = high;
    mcu_drive_pin(&self->mcu, self->wires.sdo, high);
}

static int64_t next_key_ps(const board *self)
{
    return self->keys_taken < self->key_count ? self->key_changes[self->keys_taken].time_ps : NEVER;
}

/* The script cannot move a pin that is wired to the MCU, and so none of the bus. */
static void apply_key_change(board *self, const trace_change *change)
{
    input_id input = 0;

    while (!part_has_input(self->sim.setup.part, input) ||
           self->channels[input] != change->channel) {
        input++;
    }
    if (input_is_quantity(input)) {
        const double scale = input == INPUT_OSC_HZ ? 100 : 1e6;
        sim_apply(&self->sim,
                  &(input_event){.time_ps = self->now_ps,
                                 .value = (uint32_t)llround((double)change->value * scale),
                                 .kind = (uint16_t)(EVENT_VDD + input - INPUT_VDD)},
                  1);
        add_change(self, (trace_change){.time_ps = self->now_ps,
                                        .value = change->value,
                                        .channel = change->channel});
    } else if (input_is_key(input)) {
        set_key(self, input, (logic_level)change->level);
    } else if (!self->wires.inputs[input].port) {
        set_input(self, input, (logic_level)change->level);
    }
}

static void update_chip(board *self)
{
    int32_t levels_uv[OUTPUT_COUNT];

    self->pins.time_ps = self->now_ps;
    sim_apply(
        &self->sim,
        &(input_event){.time_ps = self->now_ps, .value = self->keys_closed, .kind = EVENT_KEYS}, 1);
    sim_apply(&self->sim, &self->pins, 1);
    if (self->wires.sdo.port) {
        sim_outputs(&self->sim, levels_uv);
        if (self->sdo_high != (levels_uv[OUTPUT_SDO] != 0)) {
            feed_back_sdo(self, !self->sdo_high);
        }
    }
}

/* The MCU may be asleep, so whatever comes next from outside it needs a timer. */
static avr_cycle_count_t next_wake(const board *self)
{
    const int64_t next_ps = min64(
        min64(next_key_ps(self), sim_next_change(&self->sim, DETAIL_STATE)), self->slice_end_ps);
    return (avr_cycle_count_t)max64(
        (int64_t)clocks_cycle_after(&self->mcu.clocks, max64(next_ps - 1, 0)),
        (int64_t)self->mcu.avr->cycle + 1);
}

static void follow_pin(board *self, input_id input)
{
    const avr_pin pin = self->wires.inputs[input];

    set_input(self, input, mcu_pin_level(&self->mcu, pin));
    if (mcu_pin_is_overridden(&self->mcu, pin) && self->mcu.spi.edges_left > 0 &&
        bit(self->pins.undriven, input) && !findings_have(&self->log, FINDING_MCU_PIN_OVERRIDDEN)) {
        REPORT_AT(
            &self->log, FINDING_MCU_PIN_OVERRIDDEN, self->now_ps,
            "%s is on P%c%d, the SPI's MISO. While the SPI is the master that pin is an input, "
            "whatever its DDR says. Move %s to another pin.",
            input_name(self->sim.setup.part, input).text, pin.port, pin.bit,
            input_name(self->sim.setup.part, input).text);
    }
}

static void catch_up(board *self, avr_cycle_count_t cycle)
{
    const int64_t now_ps = max64(self->now_ps, time_of(self, cycle));

    while (next_key_ps(self) <= now_ps && self->out_end - self->out > ROOM_FOR_A_STEP / 2) {
        self->now_ps = max64(self->now_ps, next_key_ps(self));
        apply_key_change(self, &self->key_changes[self->keys_taken++]);
        update_chip(self);
    }
    self->now_ps = now_ps;
    for (input_id input = 0; input < LOGIC_INPUTS; input++) {
        if (self->wires.inputs[input].port) {
            follow_pin(self, input);
        }
    }
    update_chip(self);
}

static avr_cycle_count_t wake_up(avr_t *avr, avr_cycle_count_t when, void *context)
{
    board *const self = context;

    catch_up(self, when);
    return time_of(self, avr->cycle) < self->slice_end_ps ? next_wake(self) : 0;
}

/* Passes the MCU's pins on to the chip, as of a cycle. */
static void follow_pins(void *context, avr_cycle_count_t cycle)
{
    board *const self = context;
    avr_t *const avr = self->mcu.avr;

    catch_up(self, cycle);
    avr_cycle_timer_register(avr, next_wake(self) - avr->cycle, wake_up, self);
}

/* Whether more of the script must be read before time can pass. */
static bool needs_keys(const board *self)
{
    return self->options->keys && self->keys_taken == self->key_count && !self->keys.ended;
}

static bool read_keys(board *self)
{
    while (needs_keys(self)) {
        self->keys_taken = 0;
        if (!trace_read(&self->keys, self->key_changes, &self->key_count)) {
            return false;
        }
    }
    return true;
}

static void apply_clicks(board *self)
{
    for (size_t i = 0; i < self->click_count; i++) {
        const key_click click = self->clicks[i];
        set_key(self, (input_id)(INPUT_KEY1 + click.key), click.down ? LOGIC_HIGH : LOGIC_LOW);
    }
    self->click_count = 0;
}

/* Parts that differ only in their last letters, as atmega328 and atmega328p do, count as one. */
static bool is_for_another_mcu(const board *self)
{
    const char *const built_for = self->built_for.text;
    const char *const given = self->options->mcu;
    const char *const longer = strlen(given) > strlen(built_for) ? given : built_for;
    const char *const shorter = longer == given ? built_for : given;

    return built_for[0] && (!text_starts_with(longer, shorter) ||
                            strpbrk(longer + strlen(shorter), "0123456789") != NULL);
}

static bool fail_at_crash(const board *self, trace *trace)
{
    const avr_t *const avr = self->mcu.avr;
    text_line advice = {"check --mcu"};

    if (is_for_another_mcu(self)) {
        line_add(&advice, ", since it was built for %s", self->built_for.text);
    }
    return TRACE_FAIL(trace, "the firmware crashed at %s, near address 0x%x; %s",
                      time_text(time_of(self, avr->cycle)).text, avr->pc, advice.text);
}

static bool run_slice(trace *trace, trace_change *changes, size_t *count)
{
    board *const self = trace->state;
    avr_t *const avr = self->mcu.avr;

    self->out = changes;
    self->out_end = changes + TRACE_BATCH;
    self->slice_end_ps = min64(self->now_ps + SLICE_PS, TIME_LIMIT_PS);
    if (!read_keys(self)) {
        return false;
    }
    apply_clicks(self);
    follow_pins(self, avr->cycle);
    const avr_cycle_count_t end_cycle = clocks_cycle_after(&self->mcu.clocks, self->slice_end_ps);
    const int64_t divider = self->mcu.clocks.divider;
    while (avr->cycle < end_cycle && self->out_end - self->out > ROOM_FOR_A_STEP &&
           !needs_keys(self) && self->mcu.clocks.divider == divider) {
        if (avr->state == cpu_Done) { /* asleep for good, while the chip goes on */
            avr->cycle = next_wake(self);
            catch_up(self, avr->cycle);
        } else if (!mcu_step(&self->mcu)) {
            return fail_at_crash(self, trace);
        }
    }
    catch_up(self, avr->cycle);
    *count = (size_t)(self->out - changes);
    trace->reached_ps = self->now_ps;
    trace->ended = self->now_ps == TIME_LIMIT_PS;
    return true;
}

static bool open_keys(board *self, const trace *trace)
{
    const char *const path = self->options->keys;

    if (!path) {
        return true;
    }
    if (!trace_open(&self->keys, path, &trace->options, trace->error)) {
        return false;
    }
    return self->keys.format == &script_format ||
           FAIL_AT(trace->error, path, 0, "--keys takes a .bus script");
}

static bool open_board(trace *trace)
{
    board *const self = trace->state;
    const board_options *const options = trace->context;
    const chip_setup *const setup = trace->options.setup;
    const mcu_setup mcu = {.name = options->mcu,
                           .millihertz = options->millihertz,
                           .log = &self->log,
                           .context = self,
                           .pins_changed = follow_pins};

    self->options = options;
    self->pins.undriven = UNDRIVEN_AT_START;
    trace->resolution_stated = true;
    trace->resistors_unknown = true;
    trace->found = &self->log;
    sim_start(&self->sim, setup);
    if (!trace_add_inputs(trace, setup->part, self->channels) ||
        !mcu_open(&self->mcu, &mcu, trace->error) ||
        !wires_read(&self->wires, options->map, &self->mcu, setup->part, trace->error) ||
        !firmware_load(self->mcu.avr, trace->name, &self->built_for, trace->error) ||
        !open_keys(self, trace)) {
        return false;
    }
    if (is_for_another_mcu(self)) {
        REPORT_AT(&self->log, FINDING_MCU_DIFFERS, 0,
                  "The firmware was built for %s, but runs on %s. Check --mcu.",
                  self->built_for.text, options->mcu);
    }
    if (self->wires.sdo.port) {
        feed_back_sdo(self, true);
    }
    return true;
}

static void close_board(void *state)
{
    board *const self = state;

    trace_close(&self->keys);
    mcu_close(&self->mcu);
}

static const trace_format board_format = {
    .name = "AVR firmware",
    .open = open_board,
    .read = run_slice,
    .close = close_board,
    .state_size = sizeof(board),
};

bool board_open(const input_source *source, trace *trace, const trace_options *options,
                segsim_error *error)
{
    trace_start(trace, source->path, options, error);
    trace->context = source->context;
    return trace_refuse_timescale(trace, "firmware") && trace_open_as(trace, &board_format);
}

void board_press(trace *trace, unsigned key, bool down)
{
    board *const self = trace->state;

    if (self->click_count < COUNT_OF(self->clicks)) {
        self->clicks[self->click_count++] = (key_click){.key = (uint8_t)key, .down = down};
    }
}
