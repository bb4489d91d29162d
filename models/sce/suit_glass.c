#include "models/sce/suit_glass.h"

#include "models/sce/traits.h"

/* Gives a role's field the first value with this meaning, if it has one. */
static bool choose(const sce_traits *traits, field_role role, unsigned meaning, uint16_t control[])
{
    if (traits->field_of[role] == NO_FIELD) {
        return true;
    }
    const unsigned value = value_meaning(traits, role, meaning);
    if (traits->tables[role][value] != meaning) {
        return false;
    }
    control[traits->field_of[role]] = (uint16_t)value;
    return true;
}

/* The pins that the last `lines` key lines take from the segments, with the key inputs. */
static segment_set pins_of_keys(const part_family *family, unsigned lines)
{
    const pin_group *const all = &family->key_lines;

    return (group_segments(all, all->count) & ~group_segments(all, all->count - lines)) |
           group_segments(&family->key_columns, lines > 0 ? family->key_columns.count : 0);
}

/* The lowest duty that reaches the glass's commons, at 1/3 bias. As many keys as leave its segments
 * free, and as few ports as its LEDs need. */
void sce_suit_glass(const chip_setup *setup, uint16_t control[])
{
    const part *const part = setup->part;
    const sce_traits *const traits = (const sce_traits *)part->family->frames;
    segment_set wired = 0;
    unsigned commons = 1;
    unsigned ports = 0;

    for (unsigned common = 0; common < MAX_COMMONS; common++) {
        wired |= setup->panel_pixels.rows[common];
        commons = setup->panel_pixels.rows[common] != 0 ? common + 1 : commons;
    }
    for (unsigned port = 0; port < part->gpos.count; port++) {
        ports =
            segment_in(setup->led_segments, group_segment(&part->gpos, port)) ? port + 1 : ports;
    }
    while (commons <= MAX_COMMONS && !choose(traits, ROLE_DUTY, commons, control)) {
        commons++;
    }
    while (ports <= part->gpos.count && !choose(traits, ROLE_PORTS, ports, control)) {
        ports++;
    }
    for (unsigned lines = 0; lines <= traits->keys.lines; lines++) {
        if ((pins_of_keys(part->family, lines) & wired) == 0) {
            choose(traits, ROLE_KEYS, lines, control);
        }
    }
    choose(traits, ROLE_BIAS, 3, control);
    choose(traits, ROLE_SAVING, 0, control);
    choose(traits, ROLE_SEGMENTS, 0, control);
}
