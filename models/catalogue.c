#include "models/catalogue.h"

#define BU97981_GPOS(first, pins)                                                      \
    {                                                                                  \
        .names = {"GPO"}, .first_segment = (first), .count = (pins), .downwards = true \
    }
#define BU97981_LEDS(first)                                                       \
    {                                                                             \
        .names = {"LED"}, .first_segment = (first), .count = 3, .downwards = true \
    }
#define SCE_PORTS(first, pins)                                                \
    {                                                                         \
        .names = {"GPO", "P", "G"}, .first_segment = (first), .count = (pins) \
    }

/* The pins are those of each datasheet's pin description. [sibling] The BU9795A packages are from
 * that part's datasheet, Rev.003. Segments count from 0 here, so S1 is 0. */
static const part parts[] = {
    {.name = "bu9795zks2", .family = &bu9795_family, .segments = SEGMENT_RANGE(0, 34)},
    {.name = "bu9795akv", .family = &bu9795_family, .segments = SEGMENT_RANGE(0, 34)},
    {.name = "bu9795aks2", .family = &bu9795_family, .segments = SEGMENT_RANGE(0, 34)},
    {.name = "bu9795afv", .family = &bu9795_family, .segments = SEGMENT_RANGE(4, 30)},
    {.name = "bu9795aguw", .family = &bu9795_family, .segments = SEGMENT_RANGE(2, 32)},
    {.name = "bu97981kv",
     .family = &bu97981_family,
     .segments = SEGMENT_RANGE(0, 48),
     .gpos = BU97981_GPOS(45, 31),
     .leds = BU97981_LEDS(48),
     .has_pwmout = true},
    {.name = "bu97981gu",
     .family = &bu97981_family,
     .segments = SEGMENT_RANGE(0, 48),
     .gpos = BU97981_GPOS(45, 31),
     .leds = BU97981_LEDS(48),
     .has_pwmout = true},
    {.name = "bu97981muv",
     .family = &bu97981_family,
     .segments = SEGMENT_RANGE(0, 41),
     .gpos = BU97981_GPOS(38, 27),
     .leds = BU97981_LEDS(41)},
    {.name = "bu91510kv",
     .family = &bu91510_family,
     .segments = SEGMENT_RANGE(0, 53),
     .gpos = SCE_PORTS(0, 6)},
    {.name = "bu97601fv",
     .family = &bu97601_family,
     .segments = SEGMENT_RANGE(4, 26) | SEGMENT_RANGE(31, 36),
     .gpos = SCE_PORTS(4, 16)},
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
