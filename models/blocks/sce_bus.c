#include "models/blocks/sce_bus.h"

#include <assert.h>
#include <string.h>

_Static_assert(FRAME_BITS_LIMIT == UINT8_MAX + 1, "the ring wraps with its uint8_t index");

enum { NOT_MEASURED = INT32_MAX };

#define MODE_FIX "Change SDI while SCL is low: SPI mode 0 or 3."
#define RATE_FIX "Lower the clock rate."

static const timing_rule tDS = {
    .id = FINDING_TDS,
    .what = "The time from SDI's change to SCL's rise",
    .fix = MODE_FIX,
};
static const timing_rule tDH = {
    .id = FINDING_TDH,
    .what = "The time from SCL's rise to SDI's change",
    .fix = MODE_FIX,
};
static const timing_rule tCCYC = {
    .id = FINDING_TCCYC,
    .what = "The SCL cycle",
    .fix = RATE_FIX,
};
static const timing_rule tCLWR = {
    .id = FINDING_TCLWR,
    .what = "SCL's low pulse in a key read",
    .fix = "SDO is open drain and slow: read at 300 kHz or less.",
};
static const timing_rule tCP = {
    .id = FINDING_TCP,
    .what = "The time from SCL's rise to SCE's",
    .fix = "Let the device code finish before raising SCE.",
};
static const timing_rule tCS = {
    .id = FINDING_TCS,
    .what = "The time from SCE's rise to SCL's",
    .fix = "Wait after raising SCE.",
};
static const timing_rule tCP_from_fall = {
    .id = FINDING_TCP,
    .what = "The time from SCL's fall to SCE's rise",
    .fix = "Wait after the device code before raising SCE.",
};
static const timing_rule tCS_to_fall = {
    .id = FINDING_TCS,
    .what = "The time from SCE's rise to SCL's fall",
    .fix = "Wait after raising SCE.",
};
static const timing_rule tCH = {
    .id = FINDING_TCH,
    .what = "The time from SCL's rise to SCE's fall",
    .fix = "Let the last bit finish before lowering SCE.",
};
static const timing_rule tC = {
    .id = FINDING_TC,
    .what = "The time from SCE's fall to INHb's rise",
    .fix = "Wait after the last frame before raising INHb.",
};

const bus_description sce_bus_description = {
    .pin_names = {[INPUT_SELECT] = "SCE", [INPUT_CLOCK] = "SCL", [INPUT_DATA] = "SDI"},
    .select_active_high = true,
    .lsb_first = true,
    .has_device_code = true,
};

void sce_bus_reset(sce_bus *bus)
{
    if (bus->transfer != SCE_IDLE) {
        bus->transfer = SCE_OTHER; /* the rest of this transfer is ignored */
    }
    bus->code_bits = 0;
    memset(bus->shift, CELL_UNKNOWN, sizeof bus->shift);
}

void sce_bus_start(sce_bus *bus)
{
    *bus = (sce_bus){
        .release_ps = LONG_AGO, .rise_ps = LONG_AGO, .fall_ps = LONG_AGO, .data_ps = LONG_AGO};
    sce_bus_reset(bus);
}

static inline void check_bit_time(chip *chip, const sce_limits *limits, bit_limit which,
                                  int64_t measured_ps, int64_t when_ps)
{
    if (which == BIT_SETUP) {
        limit_check_min(chip, &tDS, limits->setup_ns, measured_ps, when_ps);
    } else if (which == BIT_HOLD) {
        limit_check_min(chip, &tDH, limits->hold_ns, measured_ps, when_ps);
    } else if (which == BIT_HIGH) {
        const timing_rule high = {
            .id = limits->high_id, .what = "SCL's high pulse", .fix = RATE_FIX};
        limit_check_min(chip, &high, limits->high_ns, measured_ps, when_ps);
    } else if (which == BIT_LOW) {
        const timing_rule low = {.id = limits->low_id, .what = "SCL's low pulse", .fix = RATE_FIX};
        limit_check_min(chip, &low, limits->low_ns, measured_ps, when_ps);
    } else {
        limit_check_min(chip, &tCCYC, limits->cycle_ns, measured_ps, when_ps);
    }
}

/* Takes the time from `since_ps` to now. While SCE is low it is only stored, because the bit may be
 * for another chip. In a key read the chip ignores SDI, so only SCL's times are checked. */
static inline void measure(sce_bus *bus, chip *chip, const sce_limits *limits, bit_limit which,
                           int64_t since_ps)
{
    const bool reading = bus->transfer == SCE_READ;
    const bool of_data = which == BIT_SETUP || which == BIT_HOLD;

    if (bus->transfer == SCE_IDLE) {
        int32_t *const kept_ps = &bus->code_times_ps[bus->code_slot][which];
        *kept_ps = (int32_t)min64(*kept_ps, chip->now_ps - since_ps);
    } else if (reading && which == BIT_LOW && bus->falls > 0 && limits->read_low_ns > 0) {
        limit_check_since(chip, &tCLWR, limits->read_low_ns, since_ps);
    } else if (bus->transfer == SCE_WRITE || (reading && !of_data)) {
        check_bit_time(chip, limits, which, chip->now_ps - since_ps, chip->now_ps);
    }
}

/* Checks the stored times of the device code's bits, oldest first. */
static void judge_code(sce_bus *bus, chip *chip, const sce_limits *limits)
{
    for (unsigned i = 1; i <= 8; i++) {
        const unsigned slot = (bus->code_slot + i) % 8;
        for (bit_limit which = 0; which < BIT_LIMITS; which++) {
            if (bus->code_times_ps[slot][which] != NOT_MEASURED) {
                check_bit_time(chip, limits, which, bus->code_times_ps[slot][which],
                               bus->code_rises_ps[slot]);
            }
            bus->code_times_ps[slot][which] = NOT_MEASURED;
        }
    }
}

static sce_transfer transfer_for_code(const sce_bus *bus, const frame_format *format)
{
    const bool whole = bus->code_bits == 8;

    if (whole && bus->code == format->write_code) {
        return SCE_WRITE;
    }
    if (whole && format->read_code != 0 && bus->code == format->read_code) {
        return SCE_READ;
    }
    return SCE_OTHER;
}

static unsigned begin(sce_bus *bus, chip *chip, const sce_limits *limits, bool edge)
{
    bus->transfer = transfer_for_code(bus, chip->setup->part->family->frames);
    bus->traffic.cut = !edge && bus->traffic.select_edges == 0;
    if (edge) {
        bus->traffic.select_edges++;
    }
    bus->select_ps = edge ? chip->now_ps : LONG_AGO;
    bus->bit_count = bus->falls = 0;
    chip_transfer(
        chip,
        (transfer_event){.kind = TRANSFER_BEGINS, .value = bus->code, .bit_count = bus->code_bits});
    if (bus->transfer == SCE_OTHER) {
        return 0;
    }
    judge_code(bus, chip, limits);
    if (edge && limits->select_at_any_edge && bus->fall_ps > bus->rise_ps) {
        limit_check_since(chip, &tCP_from_fall, limits->select_wait_ns, bus->fall_ps);
    } else if (edge) {
        limit_check_since(chip, &tCP, limits->select_wait_ns, bus->rise_ps);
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
        limit_check_since(chip, &tCS, limits->select_setup_ns, bus->select_ps);
    }
    if (bus->transfer == SCE_WRITE) {
        bus->shift[bus->shift_end++] = level;
    }
    bus->byte = (uint8_t)(bus->byte >> 1 | level << 7);
    bus->traffic.clocks_selected++;
    bus->bit_count++;

    if (bus->bit_count % 8 == 0) {
        chip_transfer(chip, (transfer_event){.kind = TRANSFER_BYTE, .value = bus->byte});
    }
}

/* Whether the input proves that SDO has not had its time since SCL last fell in a key read. */
static bool sdo_may_lag(const sce_bus *bus, const chip *chip, const sce_limits *limits)
{
    return bus->transfer == SCE_READ && bus->falls > 0 && !chip->setup->timing_unknown &&
           chip->now_ps - bus->fall_ps + chip->setup->resolution_ps <
               NANOSECONDS(limits->output_delay_ns);
}

static void clock_rises(sce_bus *bus, chip *chip, const sce_limits *limits)
{
    if (bus->transfer == SCE_IDLE) {
        take_code_bit(bus, chip);
    } else {
        take_payload_bit(bus, chip, limits);
    }
    if (sdo_may_lag(bus, chip, limits)) {
        REPORT(chip, FINDING_KEY_READ_TIGHT,
               "In a key read SCL rises %s after its fall, and SDO may take %s. That works only if "
               "the host samples SDO later than that rise.",
               time_text(chip->now_ps - bus->fall_ps).text,
               time_text(NANOSECONDS(limits->output_delay_ns)).text);
    }
    measure(bus, chip, limits, BIT_SETUP, bus->data_ps);
    measure(bus, chip, limits, BIT_LOW, bus->fall_ps);
    measure(bus, chip, limits, BIT_CYCLE, bus->rise_ps);
    bus->rise_ps = chip->now_ps;
}

static void clock_falls(sce_bus *bus, chip *chip, const sce_limits *limits)
{
    const bool ours = bus->transfer == SCE_WRITE || bus->transfer == SCE_READ;

    measure(bus, chip, limits, BIT_HIGH, bus->rise_ps);
    if (sdo_may_lag(bus, chip, limits)) {
        REPORT(chip, FINDING_KEY_READ_FAST,
               "A bit of a key read lasts %s, and SDO may take %s to show it. Lower the clock rate "
               "for reads, so that SCL is low for that long.",
               time_text(chip->now_ps - bus->fall_ps).text,
               time_text(NANOSECONDS(limits->output_delay_ns)).text);
    }
    if (limits->select_at_any_edge && ours && bus->bit_count == 0) {
        limit_check_since(chip, &tCS_to_fall, limits->select_setup_ns, bus->select_ps);
    }
    bus->fall_ps = chip->now_ps;
    if (bus->transfer != SCE_IDLE) {
        bus->falls++;
    }
}

static unsigned end(sce_bus *bus, chip *chip, const sce_limits *limits, bool edge)
{
    const bool ours = bus->transfer != SCE_OTHER;

    if (ours && edge) {
        if (bus->bit_count > 0) {
            limit_check_since(chip, &tCH, limits->select_hold_ns, bus->rise_ps);
        }
        bus->release_ps = chip->now_ps;
    } else if (!ours && bus->bit_count > 0) {
        bus->other_seen = true;
        bus->other_code = bus->code;
    }
    if (bus->traffic.cut && bus->bit_count > 0) {
        traffic_note_cut(chip);
    }
    if (edge) {
        bus->traffic.select_edges++;
    }
    if (bus->transfer == SCE_WRITE) {
        bus->written = true;
    }
    /* Other parts have the same code for a key read. So a read counts as valid traffic only if no
     * transfer for another chip has been seen. */
    bus->traffic.understood =
        bus->written || (!bus->other_seen && (ours || bus->traffic.understood));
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
    assert((edges & ~changed) == 0);

    unsigned bus_events = 0;

    if (bit(changed & chip->levels, INPUT_SELECT) && bus->transfer == SCE_IDLE) {
        bus_events = begin(bus, chip, limits, bit(edges, INPUT_SELECT));
    }
    if (bit(edges, INPUT_DATA)) {
        measure(bus, chip, limits, BIT_HOLD, bus->rise_ps);
        bus->data_ps = chip->now_ps;
    }
    if (bit(edges & chip->levels, INPUT_CLOCK)) {
        clock_rises(bus, chip, limits);
    } else if (bit(edges, INPUT_CLOCK)) {
        clock_falls(bus, chip, limits);
    }
    if (bit(changed & ~chip->levels, INPUT_SELECT) && bus->transfer != SCE_IDLE) {
        *ended = bus->transfer;
        bus_events |= end(bus, chip, limits, bit(edges, INPUT_SELECT));
    }
    /* [assumed] tC runs from the last fall of SCE. */
    if (bit(edges & chip->levels, INPUT_INHB)) {
        limit_check_since(chip, &tC, limits->inhibit_ns, bus->release_ps);
    }
    return bus_events;
}

void sce_bus_contents(const sce_bus *bus, unsigned length, uint8_t cells[])
{
    assert(length <= FRAME_BITS_LIMIT);
    for (unsigned i = 0; i < length; i++) {
        cells[i] = bus->shift[(uint8_t)(bus->shift_end - length + i)];
    }
}

void sce_bus_conclude(const sce_bus *bus, chip *chip)
{
    const text_line codes = line_of(" The traffic has device code %02Xh, and this chip's is %02Xh.",
                                    bus->other_code, chip->setup->part->family->frames->write_code);

    traffic_conclude(&bus->traffic, chip, bus->other_seen ? codes.text : "");
}
