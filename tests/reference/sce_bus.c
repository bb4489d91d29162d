/* The SCE bus, which Sanyo calls CCB: the device code, the shift register and the key read. */
#include "tests/reference/reference.h"

#include <string.h>

enum { READ_CODE = 0x43 };

void ref_bus_reset(reference *ref)
{
    ref->bus = (ref_sce_bus){0};
    ref->keys = (ref_keys){0};
    ref_make_unknown(ref->bus.shift, sizeof ref->bus.shift);
}

static void begin_transfer(reference *ref, int write_code)
{
    ref_sce_bus *const bus = &ref->bus;
    const int code = bus->code_bits < 8 ? UNKNOWN : bus->code;
    const bool reads = code == READ_CODE && ref->part->family->matrix;
    bus->transfer = code == write_code ? SCE_WRITE : reads ? SCE_READ : SCE_OTHER;
    bus->written = 0;
    bus->falls = 0;
    bus->answers_request = ref->keys.request;
}

const int *ref_bus_select(reference *ref, bool active, int write_code, int length)
{
    ref_sce_bus *const bus = &ref->bus;
    if (active) {
        begin_transfer(ref, write_code);
        return NULL;
    }
    const bool wrote = bus->transfer == SCE_WRITE;
    if (bus->transfer == SCE_READ && bus->answers_request) {
        ref->keys.request = false;
        ref->tally->key_reads++;
    }
    bus->transfer = SCE_IDLE;
    return wrote ? bus->shift + REF_LONGEST_FRAME - length : NULL;
}

void ref_bus_clock(reference *ref, bool rising)
{
    ref_sce_bus *const bus = &ref->bus;
    const int bit = ref_input(ref, INPUT_DATA);
    if (!rising) {
        bus->falls++;
    } else if (!ref_input(ref, INPUT_SELECT)) {
        bus->code = bus->code / 2 + bit * 128;
        bus->code_bits++;
    } else if (bus->transfer == SCE_WRITE) {
        memmove(bus->shift, bus->shift + 1, sizeof bus->shift - sizeof bus->shift[0]);
        bus->shift[REF_LONGEST_FRAME - 1] = bit;
        bus->written++;
    }
}

int32_t ref_bus_sdo(const reference *ref)
{
    const ref_sce_bus *const bus = &ref->bus;
    const ref_matrix *const matrix = ref->part->family->matrix;
    if (!ref_input(ref, INPUT_SELECT)) {
        return ref->keys.request ? 0 : LEVEL_FLOATING;
    }
    if (bus->transfer != SCE_READ || bus->falls == 0) {
        return LEVEL_FLOATING;
    }
    const int last = matrix->lines * matrix->columns;
    if (bus->falls - 1 > last && !matrix->holds_last_bit) {
        return LEVEL_FLOATING;
    }
    /* A scan that ends within a read changes the bits still to come, and the one on the pin. */
    return ref->keys.data >> min64(bus->falls - 1, last) & 1 ? LEVEL_FLOATING : 0;
}

int sce_number(const int *bits, int count)
{
    int value = 0;
    for (int i = 0; i < count; i++) {
        if (bits[i] == UNKNOWN) {
            return UNKNOWN;
        }
        value = value * 2 + bits[i];
    }
    return value;
}

int sce_counted(const int *bits, int count, int reset_value)
{
    int value = 0;
    for (int i = 0; i < count; i++) {
        value = value * 2 + known_or(bits[i], reset_value >> (count - 1 - i) & 1);
    }
    return value;
}
