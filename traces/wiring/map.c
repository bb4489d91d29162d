#include "traces/wiring/map.h"

#include <stdlib.h>
#include <string.h>

#include "traces/wiring/channel_names.h"

static bool map_one(wiring *wiring, char *entry, const part *part, const trace *trace)
{
    char *name = entry;
    const char *const pin = text_trim(text_split(&name, '='));
    input_id input;

    if (!name) {
        return FAIL(trace->error, "--map takes PIN=CHANNEL, not '%.60s'", pin);
    }
    if (!input_find(part, pin, &input)) {
        return FAIL(trace->error, "--map: %s has no input '%.40s'; see `segsim parts %s`",
                    part->name, pin, part->name);
    }
    wire *const wire = &wiring->wires[input];
    name = text_trim(name);
    *wire = (struct wire){.channel = NO_CHANNEL, .inverted = name[0] == '!', .origin = WIRE_BY_MAP};
    if (input >= BUS_INPUTS && strcmp(name, "-") == 0) {
        return true;
    }
    if (!channel_find(trace, text_trim(wire->inverted ? name + 1 : name), &wire->channel,
                      trace->error)) {
        return false;
    }
    const bool analog = trace->channels[wire->channel].analog;
    if ((input_is_quantity(input) && wire->inverted && analog) ||
        (input == INPUT_OSC_HZ && !analog)) {
        return FAIL(trace->error, "--map: %s cannot take '%.60s'", pin, name);
    }
    return true;
}

/* A comma ends an entry only where another "PIN=" follows, so a channel's name may hold one. */
bool wiring_apply_map(wiring *wiring, const char *map, const part *part, const trace *trace)
{
    char *const copy = strdup(map);
    bool good = copy || OUT_OF_MEMORY(trace->error);

    for (char *entry = copy; good && entry;) {
        char *comma = strchr(entry, ',');
        while (comma && comma[1 + strcspn(comma + 1, ",=")] != '=') {
            comma = strchr(comma + 1, ',');
        }
        if (comma) {
            *comma++ = '\0';
        }
        good = map_one(wiring, entry, part, trace);
        entry = comma;
    }
    free(copy);
    return good;
}

text_line wiring_text(const wiring *wiring, const part *part, const trace *trace)
{
    text_line text = {"'"};

    for (input_id input = 0; input < INPUT_COUNT; input++) {
        const wire *const wire = &wiring->wires[input];
        if (wire->channel == NO_CHANNEL ||
            (input >= BUS_INPUTS && wire->origin == WIRE_BY_PIN_NAME)) {
            continue;
        }
        line_add(&text, "%s%s=%s", text.text[1] ? "," : "", input_name(part, input).text,
                 wire->inverted ? "!" : "");
        for (const char *at = channel_unique_name(trace, (size_t)wire->channel); *at; at++) {
            line_add(&text, *at == '\'' ? "'\\'%c" : "%c", *at);
        }
    }
    line_add(&text, "'");
    return text;
}
