#include "models/blocks/sce_bus.h"

#include <stdio.h>
#include <string.h>

_Static_assert(FRAME_BITS_LIMIT == UINT8_MAX + 1, "the ring wraps with its uint8_t index");

enum { NOT_MEASURED = INT32_MAX };

const bus_description sce_bus_description = {
    .pin_names = {[INPUT_SELECT] = "SCE", [INPUT_CLOCK] = "SCL", [INPUT_DATA] = "SDI"},
    .select_active_high = true,
    .lsb_first = true,
    .has_device_code = true,
};

void sce_bus_reset(sce_bus *bus)
{
    bus->transfer = bus->transfer == SCE_IDLE ? SCE_IDLE : SCE_OTHER;
    bus->code_bits = 0;
    memset(bus->shift, CELL_UNKNOWN, sizeof bus->shift);
}

void sce_bus_start(sce_bus *bus)
{
    *bus = (sce_bus){
        .release_ps = LONG_AGO, .rise_ps = LONG_AGO, .fall_ps = LONG_AGO, .data_ps = LONG_AGO};
    sce_bus_reset(bus);
}

static void measure(sce_bus *bus, chip *chip, const sce_limits *limits, bit_limit which,
                    int64_t since_ps)
{
    if (bus->transfer == SCE_IDLE) {
        int32_t *const kept_ps = &bus->code_times_ps[bus->code_slot][which];
        *kept_ps = (int32_t)min64(*kept_ps, chip->now_ps - since_ps);
    } else if (bus->transfer == SCE_WRITE || (bus->transfer == SCE_READ && which >= BIT_HIGH)) {
        const bool reading = bus->transfer == SCE_READ && which == BIT_LOW && bus->falls > 0;
        limit_check_since(chip, reading ? &limits->read_low : &limits->bit[which], since_ps);
    }
}

static void judge_code(sce_bus *bus, chip *chip, const sce_limits *limits)
{
    for (unsigned i = 1; i <= 8; i++) {
        const unsigned slot = (bus->code_slot + i) % 8;
        for (bit_limit which = 0; which < BIT_LIMITS; which++) {
            if (bus->code_times_ps[slot][which] != NOT_MEASURED) {
                limit_check_min(chip, &limits->bit[which], bus->code_times_ps[slot][which],
                                bus->code_rises_ps[slot]);
            }
            bus->code_times_ps[slot][which] = NOT_MEASURED;
        }
    }
}

static unsigned begin(sce_bus *bus, chip *chip, const sce_limits *limits, bool edge)
{
    const frame_format *const format = chip->setup->part->family->frames;
    const bool coded = bus->code_bits == 8;

    bus->transfer = coded && bus->code == format->write_code                       ? SCE_WRITE
                    : coded && format->read_code && bus->code == format->read_code ? SCE_READ
                                                                                   : SCE_OTHER;
    bus->traffic.cut = !edge && bus->traffic.select_edges == 0;
    bus->traffic.select_edges += edge;
    bus->select_ps = edge ? chip->now_ps : LONG_AGO;
    bus->bit_count = bus->falls = 0;
    chip_transfer(
        chip,
        (transfer_event){.kind = TRANSFER_BEGINS, .value = bus->code, .bit_count = bus->code_bits});
    if (bus->transfer == SCE_OTHER) {
        return 0;
    }
    judge_code(bus, chip, limits);
    if (edge) {
        limit_check_since(chip, &limits->tCP, bus->rise_ps);
    }
    return SCE_BEGAN;
}

static void take_code_bit(sce_bus *bus, const chip *chip)
{
    bus->code = (uint8_t)(bus->code >> 1 | chip_input(chip, INPUT_DATA) << 7);
    bus->code_bits = (uint8_t)min64(bus->code_bits + 1, 8);
    bus->code_slot = (uint8_t)((bus->code_slot + 1) % 8);
    bus->code_rises_ps[bus->code_slot] = chip->now_ps;
    for (bit_limit which = 0; which < BIT_LIMITS; which++) {
        bus->code_times_ps[bus->code_slot][which] = NOT_MEASURED;
    }
    bus->traffic.clocks_deselected++;
}

static void take_payload_bit(sce_bus *bus, chip *chip, const sce_limits *limits)
{
    const bool level =
        bus->transfer == SCE_WRITE ? traffic_sample(chip) : chip_input(chip, INPUT_DATA);

    if (bus->bit_count == 0 && bus->transfer != SCE_OTHER) {
        limit_check_since(chip, &limits->tCS, bus->select_ps);
    }
    if (bus->transfer == SCE_WRITE) {
        bus->shift[bus->shift_end++] = level;
    }
    bus->byte = (uint8_t)(bus->byte >> 1 | level << 7);
    bus->traffic.clocks_selected++;
    if (++bus->bit_count % 8 == 0) {
        bus->first_byte = bus->bit_count == 8 ? bus->byte : bus->first_byte;
        chip_transfer(chip, (transfer_event){.kind = TRANSFER_BYTE, .value = bus->byte});
    }
}

static void clock_rises(sce_bus *bus, chip *chip, const sce_limits *limits)
{
    if (bus->transfer == SCE_IDLE) {
        take_code_bit(bus, chip);
    } else {
        take_payload_bit(bus, chip, limits);
    }
    measure(bus, chip, limits, BIT_SETUP, bus->data_ps);
    measure(bus, chip, limits, BIT_LOW, bus->fall_ps);
    measure(bus, chip, limits, BIT_CYCLE, bus->rise_ps);
    bus->rise_ps = chip->now_ps;
}

static unsigned end(sce_bus *bus, chip *chip, const sce_limits *limits, bool edge)
{
    const bool ours = bus->transfer != SCE_OTHER;

    if (ours && edge) {
        limit_check_since(chip, &limits->tCH, bus->rise_ps);
        bus->release_ps = chip->now_ps;
    } else if (!ours && bus->bit_count > 0) {
        bus->other.seen = true;
        bus->other.code = bus->code;
        bus->other.first_byte = bus->first_byte;
        bus->other.bit_count = bus->bit_count;
    }
    if (bus->traffic.cut && bus->bit_count > 0) {
        traffic_note_cut(chip);
    }
    bus->traffic.select_edges += edge;
    bus->written |= bus->transfer == SCE_WRITE;
    /* Key reads are no sign that all is well, since other parts share their code. */
    bus->traffic.understood =
        bus->written || (!bus->other.seen && (ours || bus->traffic.understood));
    bus->transfer = SCE_IDLE;
    chip_transfer(chip, (transfer_event){.kind = TRANSFER_ENDS,
                                         .value = reversed_byte(bus->byte),
                                         .bit_count = bus->bit_count % 8});
    return ours ? SCE_ENDED : 0;
}

/* Changes at one instant apply in this order: SCE rises, data, clock, SCE falls, INHb. */
unsigned sce_bus_step(sce_bus *bus, chip *chip, const sce_limits *limits, uint32_t changed,
                      uint32_t edges, sce_transfer *ended)
{
    unsigned bus_events = 0;

    if (bit(changed & chip->levels, INPUT_SELECT) && bus->transfer == SCE_IDLE) {
        bus_events = begin(bus, chip, limits, bit(edges, INPUT_SELECT));
    }
    if (bit(edges, INPUT_DATA)) {
        measure(bus, chip, limits, BIT_HOLD, bus->rise_ps);
        bus->data_ps = chip->now_ps;
        bus->traffic.data_edges++;
    }
    if (bit(edges & chip->levels, INPUT_CLOCK)) {
        clock_rises(bus, chip, limits);
    } else if (bit(edges, INPUT_CLOCK)) {
        measure(bus, chip, limits, BIT_HIGH, bus->rise_ps);
        bus->fall_ps = chip->now_ps;
        bus->falls += bus->transfer != SCE_IDLE;
    }
    if (bit(changed & ~chip->levels, INPUT_SELECT) && bus->transfer != SCE_IDLE) {
        *ended = bus->transfer;
        bus_events |= end(bus, chip, limits, bit(edges, INPUT_SELECT));
    }
    /* [assumed] tC runs from the last fall of SCE. */
    if (bit(edges & chip->levels, INPUT_INHB)) {
        limit_check_since(chip, &limits->tC, bus->release_ps);
    }
    return bus_events;
}

void sce_bus_contents(const sce_bus *bus, unsigned length, uint8_t cells[])
{
    for (unsigned i = 0; i < length; i++) {
        cells[i] = bus->shift[(uint8_t)(bus->shift_end - length + i)];
    }
}

void sce_bus_conclude(const sce_bus *bus, chip *chip)
{
    const uint8_t own = chip->setup->part->family->frames->write_code;
    const bool code_is_late =
        bus->other.first_byte == own || bus->other.first_byte == reversed_byte(own);
    char chip_cause[200];

    if (bus->other.code == reversed_byte(own)) {
        snprintf(chip_cause, sizeof chip_cause,
                 "The device code reads %02Xh, which is %02Xh backwards: the bit order must be LSB "
                 "first.",
                 bus->other.code, own);
    } else if (code_is_late && bus->other.bit_count == 8) {
        snprintf(chip_cause, sizeof chip_cause,
                 "The device code comes while SCE is high and the data while it is low: SCE's "
                 "polarity looks inverted.");
    } else if (code_is_late) {
        snprintf(chip_cause, sizeof chip_cause,
                 "The device code comes after SCE has risen. It must be clocked while SCE is low.");
    } else {
        snprintf(chip_cause, sizeof chip_cause,
                 "The traffic has device code %02Xh, and this chip's is %02Xh. Check the part, and "
                 "SCE's polarity.",
                 bus->other.code, own);
    }
    traffic_conclude(&bus->traffic, chip, bus->other.seen ? chip_cause : NULL);
}
