/* .bus scripts: `show`, which sends whatever makes the panel's fields and icons look as asked. */
#include "traces/formats/script.h"

#include <stdlib.h>
#include <string.h>

#include "sim/util/suggest.h"

bool script_follow_chip(script *script)
{
    chip_setup setup = *script->trace->options.setup;

    script->chip = malloc(sizeof *script->chip);
    if (!script->chip) {
        return OUT_OF_MEMORY(script->trace->error);
    }
    setup.has_panel = false;
    setup.vdd_uv = script->supplies_uv[0];
    sim_start(script->chip, &setup);
    sim_drive(script->chip, 0, INPUT_SELECT, !select_active_level(script->part));
    sim_drive(script->chip, 0, INPUT_CLOCK, bit(script->master.mode, 1));
    sim_drive(script->chip, 0, INPUT_DATA, false);
    return true;
}

bool script_name_panel(script *script, char *rest)
{
    const embedded_file *const panels = script->trace->options.builtin_panels;
    const char *const name = text_trim(rest);
    const embedded_file *const found = panels ? embedded_find(panels, name) : NULL;
    segsim_error cause;
    json_file file;

    if (!found) {
        return SCRIPT_FAIL(
            script,
            "panel takes a ready-made panel's name, as `segsim parts` lists them, not '%.40s'; "
            "give any other with --panel",
            name);
    }
    if (script->has_sent || script->panel == &script->own_panel) {
        return SCRIPT_FAIL(script, "panel may stand once, before the first transfer");
    }
    panel_start(&script->own_panel);
    const bool loaded = json_parse(&file, found->name, found->bytes, found->size, &cause) &&
                        panel_read(&script->own_panel, &file, script->part);
    json_close(&file);
    if (!loaded) {
        return SCRIPT_FAIL(script, "the panel %s is not for %s; check --chip", found->name,
                           script->part->name);
    }
    script->panel = &script->own_panel;
    return script->chip || script_follow_chip(script);
}

/* Takes a word, or a text in double quotes in which \" and \\ stand for themselves. NULL at the
 * end. */
static bool take_text(script *script, char **rest, const char **text)
{
    char *at = *rest + strspn(*rest, " ");
    char *out = at;

    if (*at != '"') {
        *text = script_word(rest);
        return true;
    }
    *text = out;
    for (at++; *at != '"'; at++) {
        at += at[0] == '\\' && (at[1] == '"' || at[1] == '\\');
        if (*at == '\0') {
            return SCRIPT_FAIL(script, "a text has no closing quote");
        }
        *out++ = *at;
    }
    *out = '\0';
    *rest = at + 1;
    return true;
}

static bool refuse_name(script *script, const char *name)
{
    const panel *const panel = script->panel;
    suggestion guess = {.typed = name};

    for (const panel_element *each = panel->elements; each < panel_end(panel); each++) {
        suggestion_offer(&guess, each->field.text);
        suggestion_offer(&guess, element_icon_name(each) ? element_icon_name(each) : "");
    }
    return SCRIPT_FAIL(script,
                       "the panel has no field or icon '%.60s'%s; `segsim panel` lists them", name,
                       suggestion_text(&guess, "").text);
}

/* A name that is both a field's and an icon's is the icon's only with on or off after it. */
static bool add_to_change(script *script, const char *name, const char *text, pixel_change *change)
{
    const int state = text_choice(text, (const char *const[]){"off", "on", NULL});
    pixel_change ignored = {0};
    segsim_error cause;

    if (state >= 0 && compose_icon(script->panel, name, state == 1, change)) {
        return true;
    }
    if (panel_has_field(script->panel, name)) {
        return compose_field(script->panel, name, text, change, &cause) ||
               SCRIPT_FAIL(script, "%s", cause.message);
    }
    if (compose_icon(script->panel, name, false, &ignored)) {
        return SCRIPT_FAIL(script, "the icon %.60s is on or off, not '%.40s'", name, text);
    }
    return refuse_name(script, name);
}

static void send_commands(script *script, const command_bytes *commands)
{
    for (unsigned i = 0; i < commands->count; i++) {
        master_bits(&script->master, commands->bytes[i], 8);
    }
}

static bool send_transfer(script *script, const command_bytes *commands)
{
    script_select(script, 0);
    send_commands(script, commands);
    return script_release(script);
}

/* Writes from the first address that changes, or was never written, to the last. */
static bool write_ram(script *script, const pixel_change *change)
{
    const unsigned commons = script->part->family->commons;
    segment_set wanted = 0;
    chip_status status;

    sim_status(script->chip, &status);
    for (unsigned common = 0; common < commons; common++) {
        segment_set *const row = &status.ram.rows[common];
        wanted |= change->touched.rows[common] |
                  (script->part->segments & ~status.ram_known.rows[common]);
        *row = (*row & ~change->touched.rows[common]) | change->lit.rows[common];
    }
    if (wanted == 0) {
        return true;
    }
    unsigned address = lowest_segment(wanted);
    const command_bytes start =
        script->part->family->commands->begin_write(sim_chip(script->chip), &address);
    script_select(script, 0);
    send_commands(script, &start);
    for (; wanted >> address != 0; address++) {
        for (unsigned common = 0; common < commons; common++) {
            master_bits(&script->master, segment_in(status.ram.rows[common], address), 1);
        }
    }
    return script_release(script);
}

static bool set_up_chip(script *script)
{
    const host_commands *const commands = script->part->family->commands;
    const command_bytes duty = commands_for_duty(commands, &script->panel->pixels);

    return send_transfer(script, &commands->reset) &&
           (duty.count == 0 || send_transfer(script, &duty));
}

/* A script that has not reset the chip, or said whether the display is on, has that done for it. */
static bool show_by_commands(script *script, const pixel_change *change)
{
    const host_commands *const commands = script->part->family->commands;
    const chip *const chip = sim_chip(script->chip);
    const bool running = chip->setup->start_running;

    return (script->has_sent || running || set_up_chip(script)) && write_ram(script, change) &&
           (chip->tally.mode_set || running || send_transfer(script, &commands->display_on));
}

bool script_show(script *script, char *rest)
{
    pixel_change change = {0};
    const char *name;
    const char *text = NULL;

    if (!script->panel) {
        return SCRIPT_FAIL(script, "show needs the glass; give it with --panel");
    }
    do {
        if (!take_text(script, &rest, &name) || (name && !take_text(script, &rest, &text))) {
            return false;
        }
        if (!name || !text) {
            return SCRIPT_FAIL(script, "write it as: show main \"23.4\", or show bell on; one line "
                                       "may have several such pairs");
        }
        if (!add_to_change(script, name, text, &change)) {
            return false;
        }
    } while (rest[strspn(rest, " ")] != '\0');
    return script->part->family->frames ? script_show_in_frames(script, &change)
                                        : show_by_commands(script, &change);
}
