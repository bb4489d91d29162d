/* The receiver of BU9795 and BU97981. */
#include "tests/reference/reference.h"

static int finished(ref_csb *bus, int size)
{
    const int value = bus->value;
    if (bus->count < size) {
        return -1;
    }
    bus->value = 0;
    bus->count = 0;
    return value;
}

int ref_csb_select(reference *ref, bool active, int size)
{
    const int value = finished(&ref->csb, size);
    ref->csb = (ref_csb){.selected = active};
    return value;
}

int ref_csb_clock(reference *ref, bool rising, int size)
{
    ref_csb *const bus = &ref->csb;
    if (!bus->selected) {
        return -1;
    }
    if (!rising) {
        return finished(bus, size);
    }
    bus->value = bus->value * 2 + ref_input(ref, INPUT_DATA);
    bus->count++;
    return -1;
}
