#include "models/catalogue.h"

/* Name, family, segment pins (from 0); GPO1's pin and the GPOs; LED1's pin and the LEDs; PWMOUT */
static const part parts[] = {
    {"bu9795zks2", &bu9795_family, SEGMENT_RANGE(0, 34), 0, 0, 0, 0, false},
    {"bu9795akv", &bu9795_family, SEGMENT_RANGE(0, 34), 0, 0, 0, 0, false},
    {"bu9795aks2", &bu9795_family, SEGMENT_RANGE(0, 34), 0, 0, 0, 0, false},
    {"bu9795afv", &bu9795_family, SEGMENT_RANGE(4, 30), 0, 0, 0, 0, false},
    {"bu9795aguw", &bu9795_family, SEGMENT_RANGE(2, 32), 0, 0, 0, 0, false},
    {"bu97981kv", &bu97981_family, SEGMENT_RANGE(0, 48), 45, 31, 48, 3, true},
    {"bu97981gu", &bu97981_family, SEGMENT_RANGE(0, 48), 45, 31, 48, 3, true},
    {"bu97981muv", &bu97981_family, SEGMENT_RANGE(0, 41), 38, 27, 41, 3, false},
    {"bu91510kv", &bu91510_family, SEGMENT_RANGE(0, 53), 0, 6, 0, 0, false},
    {"bu97601fv", &bu97601_family, SEGMENT_RANGE(4, 26) | SEGMENT_RANGE(31, 36), 4, 16, 0, 0,
     false},
};

const part *catalogue_part(size_t index)
{
    return index < COUNT_OF(parts) ? &parts[index] : NULL;
}

const part *catalogue_find(const char *name, segsim_error *error)
{
    char known[256] = "";

    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (part_is_named(&parts[i], name)) {
            return &parts[i];
        }
        append_text(known, sizeof known, "%s%s", i ? ", " : "", parts[i].name);
    }
    set_error(error, "unknown part '%.60s'; the parts are %s", name, known);
    return NULL;
}
