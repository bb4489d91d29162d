/* [assumed] The chip keeps the four frames as raw latches, and reads them through the layout of the
 * duty that they select. So frames may come in any order. */
#include "models/sce/frames.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

#include "models/sce/describe.h"

static const layout *layout_of(const sce_chip *self)
{
    return self->core.chip.setup->layout;
}

/* "Reset Condition". A run that starts with the display running begins with BU and SC at 0. */
static uint16_t reset_value(const sce_chip *self, control_field field)
{
    const bool running = self->core.chip.setup->start_running && self->core.power.on_ps == LONG_AGO;
    return running && (field == BU || field == SC) ? 0
                                                   : traits_of(self)->format.fields[field].reset;
}

/* "Display Data and Output Pin Correspondence": the bits go segment by segment, COM1 first. */
static void read_display_bit(sce_chip *self, unsigned index, cell cell)
{
    const unsigned commons = traits_of(self)->format.duties[self->duty].commons;
    const pixel_id pixel = pixel_at(index / commons, index % commons);

    assert(index / commons < MAX_SEGMENTS);
    if (cell <= CELL_HIGH) {
        pixel_add(&self->core.drive.ram.known, pixel);
    }
    if (cell == CELL_HIGH) {
        pixel_add(&self->core.drive.ram.value, pixel);
    }
}

static void note_field_sent(lcd_core *core, control_field field)
{
    /* Frames carry the whole state, so an input that sets BU has missed nothing. */
    if (field == BU) {
        core->initialised = true;
    } else if (field == OC) {
        core_note_seen(core, EARLIER_CLOCK);
    } else if (field == P) {
        core_note_seen(core, EARLIER_PORTS);
    }
}

/* Sets the control data and the RAM as the layout of one duty has them. */
static void read_latches_as(sce_chip *self, unsigned duty)
{
    const frame_format *const format = &traits_of(self)->format;

    assert(duty < format->duty_count);
    self->duty = (uint8_t)duty;
    self->unknown = 0;
    self->core.drive.ram = (pixel_ram){0};
    /* Commons that this duty lacks are dark while a frame at the old duty runs out. */
    for (unsigned common = format->duties[duty].commons; common < MAX_COMMONS; common++) {
        self->core.drive.ram.known.rows[common] = ALL_SEGMENTS;
    }
    for (control_field field = 0; field < CONTROL_COUNT; field++) {
        self->control[field] = reset_value(self, field);
    }
    for (unsigned dd = 0; dd < FRAME_COUNT; dd++) {
        const bit_string *const frame = &layout_of(self)->frames[duty][dd];
        for (unsigned position = 0; position < frame->length; position++) {
            const frame_bit place = frame->bits[position];
            const cell cell = self->latches[dd][position];
            if (place.field == FIELD_D) {
                read_display_bit(self, place.index, cell);
            } else if (place.field < CONTROL_COUNT && cell <= CELL_HIGH) {
                uint16_t *const value = &self->control[place.field];
                note_field_sent(&self->core, place.field);
                *value = (uint16_t)with_bit(
                    *value, field_bit_place(&format->fields[place.field], place.index), cell);
            } else if (place.field < CONTROL_COUNT && cell == CELL_UNKNOWN) {
                self->unknown |= UINT32_C(1) << place.field;
            }
        }
    }
}

/* DT says which layout to read, but the layout says where DT is. So this tries each duty in turn,
 * the present one first, until the DT that it reads selects that same duty. If none does, the
 * present duty stays. */
static void read_latches(sce_chip *self)
{
    const frame_format *const format = &traits_of(self)->format;
    const unsigned before = self->duty;

    for (unsigned i = 0; i <= format->duty_count; i++) {
        read_latches_as(self, (before + i) % format->duty_count);
        if (format_duty(format, self->control[DT]) == self->duty) {
            return;
        }
    }
}

void sce_reset_latches(sce_chip *self, bool reset_works)
{
    for (unsigned dd = 0; dd < FRAME_COUNT; dd++) {
        sce_judge_padding(self, dd);
    }
    memset(self->latches, reset_works ? CELL_RESET : CELL_UNKNOWN, sizeof self->latches);
    read_latches(self);
}

/* The first bit of a frame that is 1 where the present duty has no field, or -1. */
static int first_padding_bit_set(const sce_chip *self, unsigned dd)
{
    const bit_string *const frame = &layout_of(self)->frames[self->duty][dd];

    for (int position = 0; position < frame->length; position++) {
        if (frame->bits[position].field == FIELD_PADDING &&
            self->latches[dd][position] == CELL_HIGH) {
            return position;
        }
    }
    return -1;
}

/* A frame may be sent for a duty that a later frame selects. So it passes as soon as it fits the
 * duty in force, and fails only when it is replaced, or the run ends. */
void sce_judge_padding(sce_chip *self, unsigned dd)
{
    assert(dd < FRAME_COUNT);

    const int position = self->padding_ps[dd] != 0 ? first_padding_bit_set(self, dd) : -1;

    if (position >= 0) {
        REPORT_AT(self->core.chip.findings, FINDING_PADDING_SET, self->padding_ps[dd],
                  "Bit %d of frame DD=%d%d is 1, where the layout for %s duty has no field.%s",
                  position + 1, bit(dd, 1), bit(dd, 0),
                  traits_of(self)->format.duties[self->duty].name, layout_advice(layout_of(self)));
    }
    self->padding_ps[dd] = 0;
}

static void tally_frame(traffic_tally *tally, uint64_t bit_count, bool whole)
{
    if (tally->frame_bits == 0) {
        tally->frame_bits = bit_count;
    }
    tally->frames_differ |= bit_count != tally->frame_bits;
    if (whole) {
        tally->commands++;
        tally->display_bits += bit_count;
        tally->set_up = true;
    }
}

/* The fall of SCE latches a frame (BU91510, "Serial Data Transfer Formats"). [assumed] One of the
 * wrong length latches whatever the shift register then holds. */
void sce_latch_frame(sce_chip *self)
{
    chip *const chip = &self->core.chip;
    const layout *const layout = layout_of(self);
    const bool whole = self->bus.bit_count == layout->length;
    uint8_t cells[FRAME_BITS_LIMIT] = {0};

    tally_frame(&chip->tally, self->bus.bit_count, whole);
    if (!whole) {
        REPORT(chip, FINDING_FRAME_LENGTH,
               "A frame has %" PRIu64
               " bits after its device code, where the layout has %d. The chip "
               "latches the last %d that it holds, which garbles the fields.",
               self->bus.bit_count, layout->length, layout->length);
        DECODED(chip, "frame", "%" PRIu64 " bits, not %d", self->bus.bit_count, layout->length);
    }
    sce_bus_contents(&self->bus, layout->length, cells);
    const uint8_t *const direction = &cells[layout->dd_position];
    if (direction[0] > CELL_HIGH || direction[1] > CELL_HIGH) {
        return;
    }
    const unsigned dd = 2U * direction[0] + direction[1];
    sce_judge_padding(self, dd);
    memcpy(self->latches[dd], cells, layout->length);
    read_latches(self);
    self->padding_ps[dd] = whole ? chip->now_ps : 0;
    for (unsigned each = 0; each < FRAME_COUNT; each++) {
        if (self->padding_ps[each] != 0 && first_padding_bit_set(self, each) < 0) {
            self->padding_ps[each] = 0;
        }
    }
    core_note_data(&self->core);
    if (chip->observer->command) {
        sce_announce_frame(self, dd);
    }
}
