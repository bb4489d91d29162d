#include "models/sce/keys.h"

#include <inttypes.h>

#include "models/sce/pin_functions.h"
#include "models/sce/recorded_sdo.h"

/* The KS lines that stand high between scans, with KS1 as bit 0 (BU97601, "Control Data Functions"
 * 9). INHb takes all lines low ("Pin Description"). [assumed] The list under that table, which has
 * them all low in power-saving, is about segments. */
static uint8_t standby_lines(const sce_chip *self)
{
    const unsigned mode = is_saving(self) ? setting_of(self, ROLE_SAVING) : 0;

    if (!self->core.power.on || core_inhibited(&self->core) || !role_known(self, ROLE_KEYS)) {
        return 0;
    }
    return sce_key_lines(self) & (mode == 0 ? UINT8_MAX : (uint8_t)mode);
}

void sce_refresh_keys(sce_chip *self)
{
    const chip *const chip = &self->core.chip;
    const key_matrix matrix = {
        .shape = traits_of(self)->keys,
        .closed = chip->keys,
        .lines = sce_key_lines(self),
        .standby = standby_lines(self),
        .diodes = !chip->setup->no_diodes,
        .power_saving = is_saving(self),
    };
    key_scan_set(&self->keys, self->core.clock.count, &matrix);
    self->core.clock_needed_for = self->core.on_external && self->keys.phase == SCAN_RUNNING
                                      ? "A key is down, and with OC=1 the scan counts that clock."
                                      : NULL;
}

/* "Key Scan Operation Function": SDO is low for a request, and high while SCE is high. [sibling] In
 * a read, each fall of SCL shifts out the next bit (LC75853N). In reset SDO stays released
 * (LC75854, page 18). */
static bool sdo_is_low(const sce_chip *self)
{
    const bit_string *const order = &self->core.chip.setup->layout->key_read;
    uint64_t place = self->bus.falls;

    if (recorded_sdo_rules(self)) {
        return self->sdo.low;
    }
    if (self->bus.transfer == SCE_IDLE) {
        return self->keys.phase == SCAN_REQUESTING;
    }
    if (place > order->length && traits_of(self)->holds_last_bit) {
        place = order->length;
    }
    if (self->bus.transfer != SCE_READ || held_in_reset(self) || place == 0 ||
        place > order->length) {
        return false;
    }
    const frame_bit shown = order->bits[place - 1];
    if (shown.field == FIELD_KD) {
        return !bit(self->keys.data, shown.index);
    }
    return !(shown.field == FIELD_PA && self->keys.acknowledge);
}

cell sce_sdo_level(const sce_chip *self)
{
    if (self->bus.transfer == SCE_READ && self->read_is_hidden && !recorded_sdo_answers(self)) {
        return CELL_UNKNOWN;
    }
    return sdo_is_low(self) ? CELL_LOW : CELL_HIGH;
}

/* "Serial Data Output", note 2: data that is read while SDO is high is invalid. */
static text_line scan_advice(const sce_chip *self)
{
    if (held_in_reset(self)) {
        return line_of(", and write every frame first, to end the reset");
    }
    if (sce_key_lines(self) == 0) {
        return line_of(", and set %s to enable the key scan",
                       role_field_name(traits_of(self), ROLE_KEYS));
    }
    return (text_line){""};
}

/* "Serial Data Output", note 2: data that is read while SDO is high is invalid. */
static void report_unrequested_read(sce_chip *self)
{
    REPORT(
        &self->core.chip, FINDING_UNREQUESTED_READ,
        "Key data is read while SDO is high, so it is invalid. Read only after SDO has gone low%s.",
        scan_advice(self).text);
}

/* Whether a real chip may have made a request that the input does not show. */
static bool request_is_hidden(const sce_chip *self)
{
    const chip_setup *const setup = self->core.chip.setup;
    const bool scan_may_run =
        sce_key_lines(self) != 0 || (setup->start_running && !self->bus.written);

    const bool sdo_unknown = self->sdo.in_use && bit(self->core.chip.undriven, INPUT_SDO);

    return (setup->keys_unknown || sdo_unknown) && !self->key_was_closed &&
           !recorded_sdo_answers(self) && scan_may_run;
}

void sce_begin_read(sce_chip *self)
{
    const bool powered = power_accepts(&self->core.power, &self->core.chip, self->bus.select_ps, 0);

    self->read_was_requested =
        self->sdo.in_use ? recorded_begin_read(self) : self->keys.phase == SCAN_REQUESTING;
    self->read_is_hidden = request_is_hidden(self);
    if (powered && !self->read_was_requested && !self->read_is_hidden) {
        report_unrequested_read(self);
    }
}

/* What a read has shifted out of the chip. */
static key_answer simulated_answer(const sce_chip *self)
{
    const bit_string *const order = &self->core.chip.setup->layout->key_read;
    key_answer answer = {.acknowledge = self->keys.acknowledge};

    for (unsigned i = 0; i < order->length && i < self->bus.falls; i++) {
        if (order->bits[i].field == FIELD_KD) {
            answer.keys |= self->keys.data & UINT32_C(1) << order->bits[i].index;
        }
    }
    return answer;
}

/* A board with few keys may read only their bits, so a short read is a fault only if it loses one.
 */
static void check_read_length(sce_chip *self, key_answer answer)
{
    chip *const chip = &self->core.chip;
    const key_set lost = self->keys.data & ~answer.keys;

    if (lost != 0 || answer.misses_key) {
        REPORT(chip, FINDING_KEY_READ_SHORT,
               "A key read ends after %" PRIu64
               " of its %u bits. That clears the request, so %s is "
               "lost. Read all the bits, and one more if SCL idles low.",
               self->bus.falls, chip->setup->layout->key_read.length,
               lost != 0 ? line_of("KD%u", lowest_bit(lost) + 1).text : "the key");
    }
}

static void announce_read(const sce_chip *self, key_answer answer)
{
    const chip *const chip = &self->core.chip;
    const bit_string *const order = &chip->setup->layout->key_read;
    char meaning[256] = "";
    const decoded_command command = {
        .time_ps = chip->now_ps,
        .name = "key read",
        .meaning = meaning,
        .key_read = self->read_was_requested ? KEY_READ : KEY_READ_INVALID,
        .keys = answer.keys,
    };

    for (uint32_t left = command.keys; left != 0; left &= left - 1) {
        append_text(meaning, sizeof meaning, "KD%u ", lowest_bit(left) + 1);
    }
    append_text(meaning, sizeof meaning, "%s=%c%s%s", traits_of(self)->format.acknowledge_name,
                answer.acknowledge_unseen ? '?' : '0' + answer.acknowledge,
                self->bus.falls < order->length ? " (cut short)" : "",
                self->read_was_requested ? "" : " (invalid: SDO was high)");
    chip->observer->command(chip->observer->context, &command);
}

static void note_unchecked_read(sce_chip *self)
{
    chip *const chip = &self->core.chip;

    REPORT(chip, FINDING_KEY_READ_UNCHECKED,
           "The input shows neither the keys nor a working SDO, so segsim cannot tell whether the "
           "chip asked for this key read. Capture SDO too, or press the keys with --keys.");
    if (chip->observer->command) {
        chip->observer->command(chip->observer->context,
                                &(decoded_command){.time_ps = chip->now_ps,
                                                   .name = "key read",
                                                   .meaning = "not known: the input lacks SDO",
                                                   .key_read = KEY_READ_HIDDEN});
    }
}

/* [assumed] A read that nobody asked for shifts out the old data, and disturbs no scan. */
void sce_end_read(sce_chip *self)
{
    /* A capture may begin with a request, and SDO then shows that it works only in the read. */
    if (self->read_is_hidden && !(self->read_was_requested && recorded_sdo_answers(self))) {
        note_unchecked_read(self);
        return;
    }
    if (self->read_was_requested && self->sdo.in_use && !recorded_sdo_answers(self)) {
        self->read_was_requested = false;
        report_unrequested_read(self);
    }
    const key_answer answer =
        recorded_sdo_answers(self) ? recorded_end_read(self) : simulated_answer(self);
    if (self->core.chip.observer->command) {
        announce_read(self, answer);
    }
    if (self->read_was_requested) {
        check_read_length(self, answer);
        key_scan_finish_read(&self->keys, self->core.clock.count);
    }
}
