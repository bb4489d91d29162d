#include "frontend/device.h"

#include <stdlib.h>
#include <string.h>

#include "models/catalogue.h"
#include "sim/glass/pin_table/pin_table.h"
#include "sim/sim.h"
#include "sim/util/files.h"
#include "sim/util/os.h"
#include "sim/util/paths.h"
#include "sim/util/suggest.h"

void device_options_start(device_options *options)
{
    *options = (device_options){.vdd_uv = NOT_GIVEN, .vlcd_uv = NOT_GIVEN};
}

void device_options_free(device_options *options)
{
    free(options->chip);
    free(options->panel);
    free(options->pins);
    free(options->names);
    free(options->layout);
    free(options->chip_text);
    free(options->panel_text);
    device_options_start(options);
}

bool panel_is_builtin(const char *name)
{
    return embedded_find(builtin_panels, name) != NULL;
}

static bool set_conditions(chip_setup *setup, const device_options *options, segsim_error *error)
{
    if (options->vdd_uv != NOT_GIVEN) {
        setup->vdd_uv = options->vdd_uv;
    }
    if (options->vlcd_uv != NOT_GIVEN) {
        if (!part_has_input(setup->part, INPUT_VLCD)) {
            return FAIL(error, "vlcd: %s has no VLCD pin; it drives the glass from VDD",
                        setup->part->name);
        }
        setup->vlcd_uv = options->vlcd_uv;
    }
    if (options->clock_millihertz != 0 && !part_has_input(setup->part, INPUT_OSC)) {
        return FAIL(error, "clock: %s has no clock input; set its oscillator with osc",
                    setup->part->name);
    }
    if (options->osc_millihertz != 0 && options->corner != CORNER_TYPICAL) {
        return FAIL(error, "osc and corner both set the oscillator; give one of them");
    }
    if (options->osc_millihertz != 0) {
        setup->oscillator_millihertz = options->osc_millihertz;
    }
    setup->corner = options->corner;
    setup->external_millihertz = options->clock_millihertz;
    setup->start_running = options->start_running;
    setup->no_diodes = options->no_diodes;
    return true;
}

static bool refuse_panel_name(const char *name, segsim_error *error)
{
    suggestion guess = {.typed = path_file_name(name)};

    for (const embedded_file *file = builtin_panels; file->name; file++) {
        suggestion_offer(&guess, file->name);
    }
    return FAIL_AT(error, name, 0, "no such file or ready-made panel%s; `segsim parts` lists those",
                   suggestion_text(&guess, "").text);
}

static bool read_json_panel(panel *panel, const char *name, const void *bytes, size_t size,
                            const part *part, segsim_error *error)
{
    json_file file;
    const bool read = json_parse(&file, name, bytes, size, error) && panel_read(panel, &file, part);

    json_close(&file);
    return read;
}

static bool read_panel(panel *panel, const char *name, const char *bytes, size_t size,
                       const part *part, segsim_error *error)
{
    return pin_table_claims(name, bytes, size)
               ? pin_table_read(panel, name, bytes, size, part, error)
               : read_json_panel(panel, name, bytes, size, part, error);
}

static bool load_panel_file(panel *panel, const char *name, const part *part, segsim_error *error)
{
    const embedded_file *const builtin = embedded_find(builtin_panels, name);
    size_t size;

    if (builtin) {
        return read_json_panel(panel, name, builtin->bytes, builtin->size, part, error);
    }
    if (!strchr(path_file_name(name), '.') && !os_exists(name)) {
        return refuse_panel_name(name, error);
    }
    char *const bytes = read_whole_file(name, JSON_SIZE_LIMIT, &size, error);
    const bool loaded = bytes && read_panel(panel, name, bytes, size, part, error);
    free(bytes);
    return loaded;
}

bool names_artwork(const char *name)
{
    return text_has_extension(name, ".svg") || text_has_extension(name, ".svgz") ||
           text_has_extension(name, ".html") || text_has_extension(name, ".htm");
}

static bool load_panel(panel *panel, const device_options *options, const part *part,
                       bool takes_svg, segsim_error *error)
{
    const char *const name = options->panel;

    if (!name) {
        return arrange_grid(panel, part) || OUT_OF_MEMORY(error);
    }
    if (options->panel_text) {
        return read_panel(panel, name, options->panel_text, strlen(options->panel_text), part,
                          error);
    }
    if (!names_artwork(name)) {
        return load_panel_file(panel, name, part, error);
    }
    if (!takes_svg) {
        return FAIL_AT(error, name, 0,
                       "the library reads no artwork; name it as the \"artwork\" of a JSON panel");
    }
    panel->artwork_path = strdup(name);
    return panel->artwork_path || OUT_OF_MEMORY(error);
}

static bool map_pins(panel *panel, const device_options *options, const part *part,
                     segsim_error *error)
{
    segsim_error cause;

    if (options->pins && !options->panel) {
        return FAIL(error, "pins: there is no panel whose pins to rename");
    }
    return pin_map_parse(&panel->pins, options->pins, part, &cause) ||
           FAIL(error, "pins: %s", cause.message);
}

static bool name_shapes(panel *panel, const char *names, segsim_error *error)
{
    if (!names) {
        return true;
    }
    if (!panel->artwork_path || strlen(names) >= sizeof panel->shape_names.text) {
        return FAIL(error,
                    "names: this takes a pattern of up to %zu bytes, for a panel with SVG artwork",
                    sizeof panel->shape_names.text - 1);
    }
    memcpy(panel->shape_names.text, names, strlen(names) + 1);
    return true;
}

bool device_load(device *self, const device_options *options, artwork_reader *read_artwork,
                 void *context, segsim_error *error)
{
    panel *const panel = &self->panel;

    panel_start(panel);
    const part *const part = options->chip_text
                                 ? catalogue_parse(options->chip, options->chip_text, error)
                                 : catalogue_open(options->chip, error);
    if (!part) {
        return false;
    }
    self->setup = sim_default_setup(part);
    self->setup.layout = &self->layout;
    if (!set_conditions(&self->setup, options, error)) {
        return false;
    }
    if ((part->family->frames || options->layout) &&
        !layout_load(&self->layout, options->layout, part, error)) {
        return false;
    }
    if (!map_pins(panel, options, part, error) ||
        !load_panel(panel, options, part, read_artwork != NULL, error) ||
        !name_shapes(panel, options->names, error)) {
        return false;
    }
    if (panel->artwork_path && read_artwork && !read_artwork(context, panel, part, error)) {
        return false;
    }
    /* Pins that only the artwork has are not known where that is left out. */
    if ((read_artwork || !panel->artwork_path) && !pin_map_check_used(&panel->pins, error)) {
        return false;
    }
    arrange_panel(panel);
    if (options->panel) {
        panel_configure(panel, &self->setup);
    }
    return true;
}

bool device_protect(const device *self, const device_options *options, output_set *outputs,
                    segsim_error *error)
{
    const bool panel_is_file =
        options->panel && !options->panel_text && !panel_is_builtin(options->panel);
    const char *const part_path = options->chip_text ? NULL : self->setup.part->path;

    return (!panel_is_file || outputs_protect(outputs, options->panel, "the panel", error)) &&
           outputs_protect(outputs, self->panel.artwork_path, "the panel's artwork", error) &&
           outputs_protect(outputs, part_path, "the part file", error) &&
           outputs_protect(outputs, options->layout, "the layout", error);
}

void device_free(device *self)
{
    for (size_t i = 0; i < self->other_part_count; i++) {
        catalogue_close(self->other_parts[i]);
    }
    catalogue_close(self->setup.part);
    panel_free(&self->panel);
}
