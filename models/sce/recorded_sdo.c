#include "models/sce/recorded_sdo.h"

#include <inttypes.h>

#include "models/sce/pin_functions.h"

/* SDO follows SCL and SCE within this time (BU97601 and LC75854: tDC and tDR). */
#define OUTPUT_DELAY_PS NANOSECONDS(1500)

/* [assumed] How far SDO may seem to lead or lag SCE, with a weak pull-up and an analyser's own
 * thresholds. */
#define SKEW_PS MICROSECONDS(10)

#define NOTE_AT(self, time_ps, what, ...)                                                       \
    REPORT_AT((self)->core.chip.findings, FINDING_SDO_UNEXPECTED, time_ps,                      \
              "The recorded SDO " what ", which segsim's model of the chip cannot do. Check "   \
              "the probe, the pull-up and --chip, and whether another device shares the line.", \
              __VA_ARGS__)

static int64_t skew(const sce_chip *self)
{
    return SKEW_PS + self->core.chip.setup->resolution_ps;
}

void recorded_sdo_start(sce_chip *self)
{
    self->sdo = (recorded_sdo){.in_use = bit(self->core.chip.setup->recorded, INPUT_SDO),
                               .rose_ps = LONG_AGO,
                               .read_end_ps = LONG_AGO};
}

/* The time that a scan takes on the fastest chip, or 0 on an external clock. */
static int64_t shortest_scan(const sce_chip *self)
{
    const chip *const chip = &self->core.chip;
    const part *const part = chip->setup->part;
    const int64_t millihertz = max64(
        max64(part_oscillator_range(part, chip->vdd_uv)->max_millihertz, chip_oscillator(chip)),
        part->family->oscillator_most_millihertz);

    return self->core.on_external
               ? 0
               : cycles_duration(millihertz, traits_of(self)->keys.request_clocks);
}

static void begin_request(sce_chip *self)
{
    const int64_t now_ps = self->core.chip.now_ps;
    const int64_t waited_ps = now_ps - self->sdo.read_end_ps;
    const bool set_up = role_known(self, ROLE_KEYS) && !bit(self->core.unseen, EARLIER_PORTS);

    self->sdo.keys = recorded_keys_down(self);
    self->sdo.requesting = true;
    if (self->keys.matrix.standby == 0 && (set_up || held_in_reset(self))) {
        NOTE_AT(self, now_ps, "asks for a key read while %s",
                held_in_reset(self) ? "the chip is in reset" : "the key scan is off");
    } else if (waited_ps + skew(self) < shortest_scan(self)) {
        NOTE_AT(self, now_ps,
                "asks for a key read %s after the last, where a scan takes at least %s",
                time_text(waited_ps).text, time_text(shortest_scan(self)).text);
    }
}

/* A request lasts until it is read. Between transfers, the line shows it. */
static void judge_release(sce_chip *self)
{
    const int64_t since_ps = max64(self->sdo.rose_ps, self->sdo.idle_ps);

    if (self->sdo.requesting && !self->sdo.low && self->core.chip.now_ps - since_ps > skew(self)) {
        self->sdo.requesting = false;
        NOTE_AT(self, since_ps, "%s", "gives up a request that was never read");
    }
}

static void follow_level(sce_chip *self, bool low)
{
    const int64_t now_ps = self->core.chip.now_ps;
    const bool falls = low && !self->sdo.low;

    if (!low && self->sdo.low) {
        self->sdo.rose_ps = now_ps;
    }
    self->sdo.low = low;
    self->sdo.ever_high |= !low;
    if (falls && self->bus.transfer == SCE_IDLE && !self->sdo.requesting &&
        recorded_sdo_rules(self)) {
        begin_request(self);
    }
}

bool recorded_sdo_follow(sce_chip *self, uint32_t edges, sce_transfer ended)
{
    const chip *const chip = &self->core.chip;
    const sce_bus *const bus = &self->bus;
    const bool was_low = self->sdo.low;
    const bool was_idle =
        ended == SCE_IDLE && (bus->transfer == SCE_IDLE || bus->select_ps == chip->now_ps);

    if (ended != SCE_IDLE) {
        self->sdo.idle_ps = chip->now_ps;
    }
    if (!recorded_sdo_rules(self)) {
        self->sdo.requesting = false;
    } else if (was_idle) {
        judge_release(self);
    }
    if (!bit(chip->undriven, INPUT_SDO)) {
        follow_level(self, !chip_input(chip, INPUT_SDO));
    }
    if (bus->transfer == SCE_READ && bus->falls >= 1 && bus->falls <= 64) {
        self->sdo.read_bits =
            with_bit(self->sdo.read_bits, (unsigned)bus->falls - 1, !self->sdo.low);
    }
    if (bus->transfer == SCE_WRITE && bit(edges & chip->levels, INPUT_CLOCK) && was_low &&
        self->sdo.low && chip->now_ps - bus->select_ps > skew(self) && bus->bit_count % 8 == 0 &&
        recorded_sdo_rules(self)) {
        NOTE_AT(self, chip->now_ps, "%s", "is low during a write");
    }
    return self->sdo.low != was_low;
}

bool recorded_begin_read(sce_chip *self)
{
    self->sdo.read_bits = 0;
    return self->sdo.low ||
           (self->sdo.requesting &&
            self->core.chip.now_ps - max64(self->sdo.rose_ps, self->sdo.idle_ps) <= skew(self));
}

static key_set keys_on_lines(const sce_chip *self)
{
    const key_geometry *const shape = &traits_of(self)->keys;
    key_set keys = 0;

    for (unsigned key = 0; key < (unsigned)shape->lines * shape->columns; key++) {
        keys |= (key_set)bit(sce_key_lines(self), key / shape->columns) << key;
    }
    return keys;
}

static void judge_answer(sce_chip *self, key_answer answer)
{
    const int64_t now_ps = self->core.chip.now_ps;
    const key_set stray = answer.keys & ~keys_on_lines(self);

    if (answer.keys == 0 && !answer.misses_key) {
        NOTE_AT(self, now_ps, "%s", "asks for a key read and then gives no key");
    } else if (stray != 0 && sce_key_lines(self) != 0) {
        NOTE_AT(self, now_ps, "gives KD%u, whose KS line is set to be a segment",
                lowest_bit(stray) + 1);
    }
}

key_answer recorded_end_read(sce_chip *self)
{
    const chip *const chip = &self->core.chip;
    const bit_string *const order = &chip->setup->layout->key_read;
    /* A fall of SCL just before that of SCE leaves no time for its bit to show. */
    const bool last_unsettled =
        !chip_input(chip, INPUT_CLOCK) && chip->now_ps - self->bus.fall_ps < OUTPUT_DELAY_PS;
    const uint64_t count = self->bus.falls - (last_unsettled && self->bus.falls > 0);
    key_answer answer = {0};
    bool keys_left = false;

    for (unsigned i = 0; i < order->length; i++) {
        const frame_bit place = order->bits[i];
        const bool high = i < count && i < 64 && bit(self->sdo.read_bits, i);
        answer.keys |= place.field == FIELD_KD ? (key_set)high << place.index : 0;
        answer.acknowledge |= place.field == FIELD_PA && high;
        answer.acknowledge_unseen |= place.field == FIELD_PA && i >= count;
        keys_left |= place.field == FIELD_KD && i >= count && bit(keys_on_lines(self), place.index);
    }
    if (self->read_was_requested) {
        answer.misses_key = answer.keys == 0 && keys_left;
        judge_answer(self, answer);
        if (keys_left && !answer.misses_key) {
            REPORT(&self->core.chip, FINDING_KEY_READ_UNCHECKED,
                   "A key read ends after %" PRIu64
                   " of its %u bits, so the recorded SDO cannot show "
                   "whether a key in the rest was lost. That is harmless if the board has no such "
                   "key.",
                   self->bus.falls, order->length);
        }
        self->sdo.requesting = false;
        self->sdo.read_end_ps = chip->now_ps;
        self->sdo.keys = answer.keys;
        self->sdo.held_until_tick =
            self->core.clock.count + 2 * (int64_t)traits_of(self)->keys.request_clocks;
    }
    return answer;
}

key_set recorded_keys_down(const sce_chip *self)
{
    const bool held = self->sdo.requesting || self->core.clock.count < self->sdo.held_until_tick;

    return self->sdo.in_use && held ? self->sdo.keys : 0;
}

void recorded_sdo_conclude(sce_chip *self)
{
    if (self->sdo.in_use && !self->sdo.ever_high && self->bus.written) {
        REPORT_AT(self->core.chip.findings, FINDING_SDO_UNEXPECTED, 0,
                  "The recorded SDO is low all the time, so it was not used. Check the probe, and "
                  "that the line has a pull-up.");
    }
    if (recorded_sdo_rules(self) && self->bus.transfer == SCE_IDLE) {
        judge_release(self);
    }
}
