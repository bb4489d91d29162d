/* Faults of order: of the bits in a byte, of its nibbles, and of the bytes in a word. */
#include "sim/diagnosis/hypothesis.h"

#include <stdlib.h>

#include "sim/layout.h"

/* Some of a bus record's bits. */
typedef struct {
    size_t first, count;
} bit_range;

static void exchange(clocked_bit *a, clocked_bit *b)
{
    const bool level = a->level;

    a->level = b->level;
    b->level = level;
}

/* In each whole word of `word_bits`, exchanges the two halves. */
static void swap_halves(clocked_bit *bits, bit_range range, size_t word_bits)
{
    const size_t half = word_bits / 2;

    for (size_t word = 0; word + word_bits <= range.count; word += word_bits) {
        for (size_t i = range.first + word; i < range.first + word + half; i++) {
            exchange(&bits[i], &bits[i + half]);
        }
    }
}

static void reverse_bytes(clocked_bit *bits, bit_range range)
{
    swap_halves(bits, range, 8);
    swap_halves(bits, range, 4);
    swap_halves(bits, range, 2);
}

static bit_range payload_of(const transfer_span *transfer)
{
    return (bit_range){.first = transfer->first, .count = transfer->count};
}

/* Makes the repaired reading, and frees `bits`. */
static bool finish(const suspect *suspect, clocked_bit *bits, reading *repaired)
{
    const bool done =
        bits && reading_with_bits(repaired, suspect->reading, bits, suspect->bus->bit_count);

    free(bits);
    return done;
}

/* A frame with no DD is valid in either bit order, and only its text shows which is right. */
static bool any_order_is_valid(const chip_setup *setup)
{
    return setup->layout && setup->layout->dd_bits == 0 && !setup->has_panel;
}

/* The forms: every byte is reversed, or only the device code, whose bits datasheets list in the
 * order that they are sent. */
bool undo_bit_order(const suspect *suspect, unsigned form, reading *repaired, explanation *why)
{
    const bus_record *const bus = suspect->bus;
    const part_family *const family = suspect->reading->setup.part->family;
    const char *const right = family->bus->lsb_first ? "LSB" : "MSB";
    const bool code_only = form == 1;

    if (code_only && !family->bus->has_device_code) {
        return false;
    }
    clocked_bit *const bits = bus_copy_bits(bus);
    for (size_t i = 0; bits && i < bus->transfer_count; i++) {
        const transfer_span *const transfer = &bus->transfers[i];
        if (family->bus->has_device_code && transfer->before >= 8) {
            reverse_bytes(bits, (bit_range){.first = transfer->first - 8, .count = 8});
        }
        if (!code_only) {
            reverse_bytes(bits, payload_of(transfer));
        }
    }
    if (code_only) {
        const uint8_t code = family->frames->write_code;
        why->fault = line_of(
            "The device code is sent backwards, as %02Xh for %02Xh, but the frames are not.",
            reversed_byte(code), code);
        why->fix = line_of(
            "Send the code as %02Xh, LSB first, which is %02Xh on an SPI that sends MSB first.",
            code, reversed_byte(code));
    } else {
        why->fault = line_of("The bytes are sent %s first, but %s takes %s first.",
                             family->bus->lsb_first ? "MSB" : "LSB", family->title, right);
        why->fix = line_of("Set the SPI to %s first.", right);
        if (any_order_is_valid(&suspect->reading->setup)) {
            line_add(&why->fix,
                     " It may be only the device code that is backwards; --panel can tell.");
        }
    }
    return finish(suspect, bits, repaired);
}

/* The bits at the start of a valid frame that are display bits, at the highest duty. A short frame
 * is the end of a whole one. */
static bit_range display_bytes_of_frame(const suspect *suspect, const transfer_span *transfer,
                                        const transfer_result *result)
{
    const layout *const layout = suspect->reading->setup.layout;
    const bool is_short = transfer->count < layout->length && result->display_bits > 0;
    bit_range range = {.first = transfer->first};
    unsigned dd = 0;

    if (transfer->count != layout->length && !is_short) {
        return range;
    }
    const size_t left_out = layout->length - transfer->count;
    for (size_t i = 0; i < layout->dd_bits; i++) {
        dd =
            2 * dd + suspect->bus->bits[transfer->first + layout->dd_position + i - left_out].level;
    }
    const bit_string *const frame = &layout->frames[0][dd];
    while (left_out + range.count < frame->length &&
           frame->bits[left_out + range.count].field == FIELD_D) {
        range.count++;
    }
    return range;
}

/* On the CSB bus, display data is what ends a transfer. */
static bit_range display_data_of(const suspect *suspect, size_t index,
                                 const transfer_result *results)
{
    const transfer_span *const transfer = &suspect->bus->transfers[index];

    if (suspect_bus(suspect)->has_device_code) {
        return display_bytes_of_frame(suspect, transfer, &results[index]);
    }
    const size_t whole_nibbles = transfer->count - transfer->count % 4;
    const size_t count =
        (size_t)min64((int64_t)results[index].display_bits, (int64_t)whole_nibbles);
    return (bit_range){.first = transfer->first + whole_nibbles - count, .count = count};
}

/* Only a panel's text can show that the display data alone is misplaced. */
static bool swap_display_data(const suspect *suspect, size_t word_bits, reading *repaired)
{
    if (!suspect->reading->setup.has_panel) {
        return false;
    }
    transfer_result *const results =
        play_transfers(suspect->player, suspect->reading, suspect->bus);
    clocked_bit *const bits = results ? bus_copy_bits(suspect->bus) : NULL;

    for (size_t i = 0; bits && i < suspect->bus->transfer_count; i++) {
        swap_halves(bits, display_data_of(suspect, i, results), word_bits);
    }
    free(results);
    return finish(suspect, bits, repaired);
}

static bool ends_with_zero_byte(const bus_record *bus, const transfer_span *transfer)
{
    const size_t end = transfer->first + transfer->count;
    bool zero = transfer->count >= 16 && transfer->count % 16 == 0;

    for (size_t i = 1; zero && i <= 8; i++) {
        zero = !bus->bits[end - i].level;
    }
    return zero;
}

/* Firmware that sends words pads an odd number of bytes with a zero. That is left out where the
 * chip would reject it. */
static bool drop_padding(const suspect *suspect, const reading *swapped, reading *repaired)
{
    bus_record bus = {0};
    transfer_result *const results =
        bus_record_make(&bus, swapped) ? play_transfers(suspect->player, swapped, &bus) : NULL;

    for (size_t i = 0; results && i < bus.transfer_count; i++) {
        transfer_span *const transfer = &bus.transfers[i];
        if (results[i].rejected && ends_with_zero_byte(&bus, transfer)) {
            transfer->end_ps = bus.bits[transfer->first + transfer->count - 8].time_ps - 1;
        }
    }
    const bool done =
        results && reading_with_select(repaired, swapped, bus.transfers, bus.transfer_count);
    free(results);
    bus_record_free(&bus);
    return done;
}

static bool swap_all_bytes(const suspect *suspect, reading *repaired)
{
    clocked_bit *const bits = bus_copy_bits(suspect->bus);
    reading swapped = {0};

    for (size_t i = 0; bits && i < suspect->bus->transfer_count; i++) {
        swap_halves(bits, payload_of(&suspect->bus->transfers[i]), 16);
    }
    const bool done = finish(suspect, bits, &swapped) && drop_padding(suspect, &swapped, repaired);
    reading_free(&swapped);
    return done;
}

/* Among this many transfers, some would have an odd number of bytes if they were sent as bytes. */
static bool is_sent_in_words(const bus_record *bus)
{
    enum { TELLING_TRANSFERS = 5 };
    bool several_words = false;

    for (size_t i = 0; i < bus->transfer_count; i++) {
        if (bus->transfers[i].count % 16 != 0) {
            return false;
        }
        several_words |= bus->transfers[i].count > 16;
    }
    return several_words && bus->transfer_count >= TELLING_TRANSFERS;
}

/* The forms: the display data alone, or whole transfers. */
bool undo_byte_swap(const suspect *suspect, unsigned form, reading *repaired, explanation *why)
{
    why->fault = line_of("The bytes%s go out in swapped pairs, as little-endian 16-bit words do.",
                         form == 0 ? " of the display data" : "");
    why->fix = line_of("Send an array of bytes, with the SPI set to 8-bit words.");
    why->support = form == 1 && is_sent_in_words(suspect->bus) ? PINS_SUGGEST : PINS_SAY_NOTHING;
    return form == 0 ? swap_display_data(suspect, 16, repaired) : swap_all_bytes(suspect, repaired);
}

bool undo_nibble_swap(const suspect *suspect, unsigned form, reading *repaired, explanation *why)
{
    (void)form;
    why->fault = line_of("The two nibbles of each byte of display data are swapped.");
    why->fix =
        line_of("Put the lower-numbered segment in the %s nibble, or correct the panel's pins.",
                suspect_bus(suspect)->lsb_first ? "low" : "high");
    return swap_display_data(suspect, 8, repaired);
}
