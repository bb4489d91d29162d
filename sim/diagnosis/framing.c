/* Faults of the select line's timing: released too early, released after each byte, or raised
 * before the device code. */
#include "sim/diagnosis/hypothesis.h"

#include <stdlib.h>

#include "sim/diagnosis/spread.h"
#include "sim/layout.h"

enum { CODE_BITS = 8, LEAST_BYTES = 4, TELLING_BURST = 8 };

/* [assumed] Bytes that are further apart than this are not meant as one transfer. */
#define BYTE_GAP_LIMIT_PS MILLISECONDS(5)

/* A moment after a bit has been clocked, and before the next is. */
static int64_t moment_after(const suspect *suspect, size_t index)
{
    const bus_record *const bus = suspect->bus;
    const int64_t gap_ps = min64(bus_gap_before(bus, index), bus_gap_before(bus, index + 1));

    return bus->bits[index].time_ps + (gap_ps == NEVER ? 0 : gap_ps * 3 / 4);
}

/* The bits that follow a transfer's end with no real pause. The next device code is not among them.
 */
static size_t trailing_bits(const suspect *suspect, size_t index)
{
    const bus_record *const bus = suspect->bus;
    const clock_pace pace = bus->pace;
    const transfer_span *const transfer = &bus->transfers[index];
    const size_t first = transfer->first + transfer->count;
    const int64_t pause_ps = max64(2 * pace.byte_ps, 4 * pace.bit_ps);
    size_t end = bus->bit_count;
    size_t count = 0;

    if (index + 1 < bus->transfer_count) {
        const size_t code_bits = suspect_bus(suspect)->has_device_code ? CODE_BITS : 0;
        end = transfer[1].first - (size_t)min64((int64_t)transfer[1].before, (int64_t)code_bits);
    }
    if (first == end || transfer->end_ps == NEVER ||
        bus->bits[first].time_ps - transfer->end_ps > pause_ps) {
        return 0;
    }
    do {
        count++;
    } while (first + count < end && bus_gap_before(bus, first + count) <= pause_ps);
    return count;
}

/* How many of the bits after a transfer belong to it. */
typedef enum { REST_OF_CUT_BYTE, LAST_BYTE, LAST_TWO_BYTES, ALL_THAT_FOLLOW } early_form;
_Static_assert(ALL_THAT_FOLLOW + 1 == EARLY_FORMS, "each form is tried");

static size_t late_bits(const transfer_span *transfer, size_t trailing, early_form form)
{
    const size_t last_byte = 8 - transfer->count % 8;

    if (form == REST_OF_CUT_BYTE && last_byte == 8) {
        return 0;
    }
    if (form == ALL_THAT_FOLLOW || trailing < last_byte) {
        return (transfer->count + trailing) % 4 == 0 ? trailing : 0;
    }
    return form == LAST_TWO_BYTES && trailing >= last_byte + 8 ? last_byte + 8 : last_byte;
}

/* Late bits prove the fault if the clock keeps its pace through the select's edge, and pauses after
 * them. A whole byte may instead begin another device's transfer, and firmware may cut its last
 * byte in half on purpose, to write an odd number of nibbles. */
static pin_support support_of_late_bits(const bus_record *bus, const transfer_span *transfer,
                                        size_t late)
{
    const clock_pace pace = bus->pace;
    const size_t first = transfer->first + transfer->count;
    const int64_t same_pace_ps = pace.byte_ps + pace.bit_ps / 2;
    const int64_t lead_ps = transfer->count > 0 ? bus_gap_before(bus, first) : same_pace_ps + 1;
    const bool pauses_after = bus_gap_before(bus, first + late) / 2 > max64(lead_ps, pace.byte_ps);

    if (!pauses_after) {
        return transfer->count % 8 != 0 ? PINS_SUGGEST : PINS_SAY_NOTHING;
    }
    return lead_ps <= same_pace_ps && transfer->count % 8 != 4 ? PINS_PROVE : PINS_SUGGEST;
}

/* With an inverted select, too, the bits come after each release. */
static bool looks_inverted(const bus_record *bus)
{
    return bus->transfer_count > 0 && bus->transfers[0].begin_ps == 0 &&
           bus->transfers[bus->transfer_count - 1].end_ps == NEVER;
}

bool undo_select_early(const suspect *suspect, unsigned form, reading *repaired, explanation *why)
{
    const bus_record *const bus = suspect->bus;
    const pin_name select = suspect_pin(suspect, INPUT_SELECT);
    transfer_span *const spans = looks_inverted(bus) ? NULL : bus_copy_transfers(bus);
    bool any = false;

    for (size_t i = 0; spans && i < bus->transfer_count; i++) {
        const size_t late = late_bits(&spans[i], trailing_bits(suspect, i), (early_form)form);
        if (late == 0) {
            continue;
        }
        const pin_support support = support_of_late_bits(bus, &spans[i], late);
        if (!any || support > why->support) {
            why->support = support;
            why->fault =
                line_of("%s is released before the last byte has gone out: the transfer that ends "
                        "at %s loses %zu bit%s.",
                        select.text, time_text(spans[i].end_ps).text, late, late == 1 ? "" : "s");
        }
        any = true;
        spans[i].end_ps = moment_after(suspect, spans[i].first + spans[i].count + late - 1);
        if (i + 1 < bus->transfer_count) {
            spans[i].end_ps = min64(spans[i].end_ps, spans[i + 1].begin_ps - 1);
        }
    }
    why->fix =
        line_of("Wait until the SPI is no longer busy before releasing %s; an empty transmit "
                "buffer or a finished DMA comes too soon.",
                select.text);
    const bool done =
        any && reading_with_select(repaired, suspect->reading, spans, bus->transfer_count);
    free(spans);
    return done;
}

static bool nearly_all_are_bytes(const bus_record *bus)
{
    size_t bytes = 0;
    size_t others = 0;

    for (size_t i = 0; i < bus->transfer_count; i++) {
        if (bus->transfers[i].count == 8) {
            bytes++;
        } else if (bus->transfers[i].count > 0) {
            others++;
        }
    }
    return bytes >= LEAST_BYTES && 10 * others <= bytes;
}

/* The longest time between two bytes of what was meant as one transfer. */
static int64_t byte_gap_limit(const bus_record *bus)
{
    spread gaps;

    spread_start(&gaps, bus->transfer_count);
    for (size_t i = 1; i < bus->transfer_count; i++) {
        spread_add(&gaps, bus->transfers[i].begin_ps - bus->transfers[i - 1].end_ps);
    }
    return min64(2 * spread_percentile(&gaps, 50), BYTE_GAP_LIMIT_PS);
}

/* Whether `next` was meant as a part of `joined`. A frame's length says so where there are frames,
 * and otherwise the pause between the two does. */
static bool continues(const suspect *suspect, const transfer_span *joined,
                      const transfer_span *next, int64_t gap_limit_ps)
{
    if (next->before > 0) {
        return false;
    }
    if (!suspect_bus(suspect)->has_device_code) {
        return next->begin_ps - joined->end_ps <= gap_limit_ps;
    }
    const size_t code_bits = joined->before < CODE_BITS ? CODE_BITS : 0;
    return joined->count < suspect->reading->setup.layout->length + code_bits;
}

/* The pauses may not show where a transfer was meant to end. So each form but the first also ends
 * one before the byte of its own number. */
bool undo_select_per_byte(const suspect *suspect, unsigned form, reading *repaired,
                          explanation *why)
{
    const bus_record *const bus = suspect->bus;
    const pin_name select = suspect_pin(suspect, INPUT_SELECT);
    const bool has_frames = suspect_bus(suspect)->has_device_code;

    if (form >= bus->transfer_count || (has_frames && form > 0) || !nearly_all_are_bytes(bus)) {
        return false;
    }
    transfer_span *const spans = bus_copy_transfers(bus);
    const int64_t gap_limit_ps = byte_gap_limit(bus);
    size_t count = 1;

    for (size_t i = 1; spans && i < bus->transfer_count; i++) {
        transfer_span *const last = &spans[count - 1];
        if (i == form || !continues(suspect, last, &spans[i], gap_limit_ps)) {
            spans[count++] = spans[i];
            continue;
        }
        last->end_ps = spans[i].end_ps;
        last->count += spans[i].count;
        if (last->count / 8 >= TELLING_BURST || has_frames) {
            why->support = PINS_SUGGEST;
        }
    }
    why->guessed = !has_frames;
    why->fault =
        line_of("%s is released after every byte, so the chip takes each byte as a new %s.",
                select.text, has_frames ? "frame" : "command");
    why->fix = line_of("Hold %s %s for the whole of %s. If the SPI peripheral drives the line, use "
                       "a GPIO instead.",
                       select.text, has_frames ? "high" : "low",
                       has_frames ? "a frame" : "a command and its data");
    const bool done = spans && count < bus->transfer_count &&
                      reading_with_select(repaired, suspect->reading, spans, count);
    free(spans);
    return done;
}

bool undo_code_inside_select(const suspect *suspect, unsigned form, reading *repaired,
                             explanation *why)
{
    const bus_record *const bus = suspect->bus;
    transfer_span *const spans =
        suspect_bus(suspect)->has_device_code ? bus_copy_transfers(bus) : NULL;
    bool any = false;

    (void)form;
    for (size_t i = 0; spans && i < bus->transfer_count; i++) {
        if (spans[i].count > CODE_BITS) {
            spans[i].begin_ps = moment_after(suspect, spans[i].first + CODE_BITS - 1);
            any = true;
        }
    }
    why->fault = line_of(
        "The device code is sent while SCE is high, but the chip reads it while SCE is low.");
    why->fix = line_of("Send the code only while SCE is low, then raise SCE, then send the frame.");
    const bool done =
        any && reading_with_select(repaired, suspect->reading, spans, bus->transfer_count);
    free(spans);
    return done;
}
