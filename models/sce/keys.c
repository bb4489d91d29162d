#include "models/sce/keys.h"

#include <assert.h>
#include <inttypes.h>

#include "models/sce/pin_functions.h"

/* The KS lines that stand high between scans, with KS1 as bit 0. The table is that of "Control Data
 * Functions" 9; its first row is normal mode. INHb takes all lines low ("Pin Description").
 * [assumed] The list under that table, which has them all low in power-saving, is about segments.
 */
static uint8_t standby_lines(const sce_chip *self)
{
    static const uint8_t lines_by_bu[] = {0x1F, 0x10, 0x18, 0x1C, 0x1E, 0x1F, 0x1F, 0x1F};
    const unsigned mode = is_saving(self) ? self->control[BU] : 0;

    assert(mode < COUNT_OF(lines_by_bu));
    if (!self->core.power.on || core_inhibited(&self->core) || !control_known(self, KM)) {
        return 0;
    }
    return sce_key_lines(self) & lines_by_bu[mode];
}

void sce_refresh_keys(sce_chip *self)
{
    const chip *const chip = &self->core.chip;
    const key_matrix matrix = {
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
 * a read, each fall of SCL shifts out the next bit (LC75853N). */
bool sce_sdo_is_low(const sce_chip *self)
{
    const bit_string *const order = &self->core.chip.setup->layout->key_read;

    if (self->bus.transfer == SCE_IDLE) {
        return self->keys.phase == SCAN_REQUESTING;
    }
    if (self->bus.transfer != SCE_READ || self->bus.falls == 0 || self->bus.falls > order->length) {
        return false;
    }
    const frame_bit place = order->bits[self->bus.falls - 1];
    if (place.field == FIELD_KD) {
        return !bit(self->keys.data, place.index);
    }
    return !(place.field == FIELD_PA && self->keys.acknowledge);
}

/* "Serial Data Output", note 2: data that is read while SDO is high is invalid. */
void sce_begin_read(sce_chip *self)
{
    const bool powered = power_accepts(&self->core.power, &self->core.chip, self->bus.select_ps, 0);

    self->read_was_requested = self->keys.phase == SCAN_REQUESTING;
    if (powered && !self->read_was_requested) {
        REPORT(&self->core.chip, FINDING_UNREQUESTED_READ,
               "Key data is read while SDO is high, so it is invalid. Read only after SDO has gone "
               "low%s.",
               sce_key_lines(self) ? "" : ", and set KM to enable the key scan");
    }
}

/* The pressed keys whose bits this read has shifted out. */
static key_set keys_read(const sce_chip *self)
{
    const bit_string *const order = &self->core.chip.setup->layout->key_read;
    key_set keys = 0;

    for (unsigned i = 0; i < order->length && i < self->bus.falls; i++) {
        if (order->bits[i].field == FIELD_KD) {
            keys |= self->keys.data & UINT32_C(1) << order->bits[i].index;
        }
    }
    return keys;
}

/* A board with few keys may read only their bits, so a short read is a fault only if it loses one.
 */
static void check_read_length(sce_chip *self)
{
    chip *const chip = &self->core.chip;
    const unsigned length = chip->setup->layout->key_read.length;
    const key_set lost = self->keys.data & ~keys_read(self);

    if (lost != 0) {
        REPORT(chip, FINDING_KEY_READ_SHORT,
               "A key read ends after %" PRIu64
               " of its %u bits. That clears the request, so KD%u is "
               "lost. Read all the bits, and one more if SCL idles low.",
               self->bus.falls, length, lowest_bit(lost) + 1);
    }
}

static void announce_read(const sce_chip *self)
{
    const chip *const chip = &self->core.chip;
    const bit_string *const order = &chip->setup->layout->key_read;
    char meaning[256] = "";
    decoded_command command = {
        .time_ps = chip->now_ps,
        .name = "key read",
        .meaning = meaning,
        .key_read = self->read_was_requested ? KEY_READ : KEY_READ_INVALID,
        .keys = keys_read(self),
    };

    for (uint32_t left = command.keys; left != 0; left &= left - 1) {
        append_text(meaning, sizeof meaning, "KD%u ", lowest_bit(left) + 1);
    }
    append_text(meaning, sizeof meaning, "PA=%d%s%s", self->keys.acknowledge,
                self->bus.falls < order->length ? " (cut short)" : "",
                self->read_was_requested ? "" : " (invalid: SDO was high)");
    chip->observer->command(chip->observer->context, &command);
}

/* [assumed] A read that nobody asked for shifts out the old data, and disturbs no scan. */
void sce_end_read(sce_chip *self)
{
    if (self->core.chip.observer->command) {
        announce_read(self);
    }
    if (self->read_was_requested) {
        check_read_length(self);
        key_scan_finish_read(&self->keys, self->core.clock.count);
    }
}
