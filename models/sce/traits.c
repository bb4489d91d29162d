#include "models/sce/traits.h"

static unsigned row_count(const sce_traits *traits, field_role role)
{
    return 1U << traits->format.fields[traits->field_of[role]].count;
}

unsigned value_meaning(const sce_traits *traits, field_role role, unsigned meaning)
{
    unsigned found = 0;

    for (unsigned value = row_count(traits, role); value-- > 0;) {
        found = traits->tables[role][value] == meaning ? value : found;
    }
    return found;
}

pin_name assignment_for(const sce_traits *traits, field_role role, bool set)
{
    const uint16_t *const table = traits->tables[role];
    pin_name text = {""};
    unsigned value = 0;

    while (value + 1 < row_count(traits, role) &&
           (table[value] == UNDEFINED || (table[value] != 0) != set)) {
        value++;
    }
    append_text(text.text, sizeof text.text, "%s=%u", role_field_name(traits, role), value);
    return text;
}

text_line display_assignments(const sce_traits *traits, bool off)
{
    static const field_role roles[] = {ROLE_SAVING, ROLE_SEGMENTS};
    text_line text = {""};

    for (size_t i = 0; i < COUNT_OF(roles); i++) {
        if (traits->field_of[roles[i]] != NO_FIELD) {
            line_add(&text, "%s%s", text.text[0] ? " and " : "",
                     assignment_for(traits, roles[i], off).text);
        }
    }
    return text.text[0] ? text : line_of("every frame");
}
