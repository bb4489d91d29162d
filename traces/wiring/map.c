#include "traces/wiring/map.h"

#include <stdlib.h>
#include <string.h>

#include "traces/wiring/channel_names.h"

static bool has_channel(const trace *trace, const char *name)
{
    segsim_error ignored;
    int32_t channel;

    return channel_find(trace, name, &channel, &ignored);
}

/* Where the quotes that `text` opens with are closed, or NULL. Two quotes in a row stand for one.
 */
static char *closing_quote(char *text)
{
    char *quote = text[0] == '"' ? strchr(text + 1, '"') : NULL;

    while (quote && quote[1] == '"') {
        quote = strchr(quote + 2, '"');
    }
    return quote;
}

/* Takes the quotes off a name in place, unless a channel has them in its name. */
static void unquote(char *name, const trace *trace)
{
    const char *const closing = closing_quote(name);
    char *out = name;

    if (!closing || closing[1] != '\0' || has_channel(trace, name)) {
        return;
    }
    for (const char *at = name + 1; at < closing; at += *at == '"' ? 2 : 1) {
        *out++ = *at;
    }
    *out = '\0';
}

/* A leading '!' inverts, unless only a channel with the '!' in its name fits. */
static bool find_wire(wire *wire, char *text, const trace *trace)
{
    char *name = text;

    if (text[0] == '!') {
        name = text_trim(text + 1);
        wire->inverted = has_channel(trace, name) || !has_channel(trace, text);
    }
    if (!wire->inverted) {
        name = text;
    }
    unquote(name, trace);
    return channel_find(trace, name, &wire->channel, trace->error);
}

static bool map_one(wiring *wiring, char *entry, const part *part, const trace *trace)
{
    char *name = entry;
    const char *const pin = text_trim(text_split(&name, '='));
    input_id input = INPUT_SDO;

    if (!name) {
        return FAIL(trace->error, "--map takes PIN=CHANNEL, not '%.60s'", pin);
    }
    if (!names_sdo(part, pin) && !input_find(part, pin, &input)) {
        return FAIL(trace->error, "--map: %s has no input '%.40s'; see `segsim parts %s`",
                    part->name, pin, part_argument(part));
    }
    wire *const wire = &wiring->wires[input];
    name = text_trim(name);
    *wire = (struct wire){.channel = NO_CHANNEL, .inverted = false, .origin = WIRE_BY_MAP};
    if (input >= BUS_INPUTS && strcmp(name, "-") == 0) {
        return true;
    }
    if (!find_wire(wire, name, trace)) {
        return false;
    }
    const bool analog = trace->channels[wire->channel].analog;
    if ((input_is_quantity(input) && wire->inverted && analog) ||
        (input == INPUT_OSC_HZ && !analog)) {
        return FAIL(trace->error, "--map: %s cannot take '%.60s'", pin, name);
    }
    return true;
}

/* The comma that ends an entry, or NULL. It stands outside quotes, and another "PIN=" follows it.
 */
static char *entry_end(char *entry)
{
    char *const equals = entry + strcspn(entry, "=");
    char *const closing = closing_quote(equals + strspn(equals, "= !"));
    const bool quoted = closing && strchr(",", closing[1 + strspn(closing + 1, " ")]);
    char *comma = strchr(quoted ? closing : entry, ',');

    while (comma && comma[1 + strcspn(comma + 1, ",=")] != '=') {
        comma = strchr(comma + 1, ',');
    }
    return comma;
}

bool wiring_apply_map(wiring *wiring, const char *map, const part *part, const trace *trace)
{
    char *const copy = strdup(map);
    bool good = copy || OUT_OF_MEMORY(trace->error);

    for (char *entry = copy; good && entry;) {
        char *comma = entry_end(entry);
        if (comma) {
            *comma++ = '\0';
        }
        good = map_one(wiring, entry, part, trace);
        entry = comma;
    }
    free(copy);
    return good;
}

static bool needs_quotes(const char *name)
{
    const char *const comma = strchr(name, ',');

    return name[0] == '\0' || strchr("!\"= ", name[0]) || ends_with(name, " ") ||
           strcmp(name, "-") == 0 || (comma && strchr(comma, '='));
}

/* Adds `text` to `out`, with `replacement` in place of each `special` character. */
static void append_escaped(wire_name *out, const char *text, char special, const char *replacement)
{
    for (const char *at = text; *at; at++) {
        if (*at == special) {
            append_text(out->text, sizeof out->text, "%s", replacement);
        } else {
            append_text(out->text, sizeof out->text, "%c", *at);
        }
    }
}

wire_name wire_text(const wire *wire, const trace *trace)
{
    if (wire->channel == NO_CHANNEL) {
        return (wire_name){"-"};
    }
    const char *const name = channel_unique_name(trace, (size_t)wire->channel);
    wire_name result = {""};

    append_text(result.text, sizeof result.text, "%s", wire->inverted ? "!" : "");
    if (needs_quotes(name)) {
        append_text(result.text, sizeof result.text, "\"");
        append_escaped(&result, name, '"', "\"\"");
        append_text(result.text, sizeof result.text, "\"");
    } else {
        append_text(result.text, sizeof result.text, "%s", name);
    }
    return result;
}

text_line wiring_text(const wiring *wiring, const part *part, const trace *trace)
{
    text_line text = {"'"};

    for (input_id input = 0; input < INPUT_COUNT; input++) {
        const wire *const wire = &wiring->wires[input];
        wire_name for_shell = {""};
        if (wire->origin == WIRE_OPEN ||
            (input >= BUS_INPUTS && wire->origin == WIRE_BY_PIN_NAME)) {
            continue;
        }
        append_escaped(&for_shell, wire_text(wire, trace).text, '\'', "'\\''");
        line_add(&text, "%s%s=%s", text.text[1] ? "," : "", input_name(part, input).text,
                 for_shell.text);
    }
    line_add(&text, "'");
    return text;
}
