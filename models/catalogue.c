#include "models/catalogue.h"

#include <string.h>

#include "sim/util/suggest.h"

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

/* Whether a name is that of the part's family, alone or with more of the part's, as in BU9795A. */
static bool could_mean(const part *part, const char *name)
{
    return part_family_is_named(part, name) ||
           (text_starts_with(name, part->family->title) && text_starts_with(part->name, name));
}

/* What tells a package from the others of its family. */
static text_line describe_package(const part *part)
{
    char ranges[64];

    part_segment_ranges(part, ranges, sizeof ranges);
    text_line line = line_of("%s (%s", part->name, ranges);
    if (part->gpos.count > 0) {
        line_add(&line, ", %u GPOs", part->gpos.count);
    }
    line_add(&line, "%s)", part->has_pwmout ? ", PWMOUT" : "");
    return line;
}

static void refuse_ambiguous(const char *name, segsim_error *error)
{
    text_line packages = {""};

    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (could_mean(&parts[i], name)) {
            line_add(&packages, "%s%s", packages.text[0] ? ", " : "",
                     describe_package(&parts[i]).text);
        }
    }
    set_error(error, "'%.60s' comes in several packages; name one of %s", name, packages.text);
}

static void refuse_unknown(const char *name, segsim_error *error)
{
    const text_line stem = line_of("%.*s", (int)strcspn(name, "-"), name);
    suggestion guess = {.typed = stem.text};
    text_line known = {""};

    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        suggestion_offer(&guess, parts[i].name);
        suggestion_offer(&guess, parts[i].family->title);
        line_add(&known, "%s%s", i ? ", " : "", parts[i].name);
    }
    set_error(error, "unknown part '%.60s'%s; the parts are %s", name,
              suggestion_text(&guess, "").text, known.text);
}

const part *catalogue_find(const char *name, segsim_error *error)
{
    const part *candidate = NULL;
    size_t candidates = 0;

    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (part_is_named(&parts[i], name)) {
            return &parts[i];
        }
        if (could_mean(&parts[i], name)) {
            candidate = &parts[i];
            candidates++;
        }
    }
    if (candidates == 1 && part_family_is_named(candidate, name)) {
        return candidate;
    }
    if (candidates > 1) {
        refuse_ambiguous(name, error);
    } else {
        refuse_unknown(name, error);
    }
    return NULL;
}
