/* segsim.h: opening a chip, putting it on a bus, and closing it. */
#include "frontend/library/library.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(sizeof(segsim_config) == offsetof(segsim_config, pins) + 8 * sizeof(void *),
               "a new member takes the place of a reserved one");

const char *segsim_version(void)
{
    return SEGSIM_VERSION;
}

const char *segsim_last_error(const segsim *chip)
{
    return chip->error.message;
}

static bool copy_name(const char *name, char **copy, segsim_error *error)
{
    *copy = name ? strdup(name) : NULL;
    return !name || *copy || OUT_OF_MEMORY(error);
}

/* A text has the limit of the file that it stands for. */
static bool copy_text(const char *name, const char *text, char **copy, segsim_error *error)
{
    if (text && strlen(text) > JSON_SIZE_LIMIT) {
        return FAIL_AT(error, name, 0, "the text is over the limit of %d MiB",
                       JSON_SIZE_LIMIT >> 20);
    }
    return copy_name(text, copy, error);
}

static bool choose_part(device_options *options, const char *name, const char *text,
                        segsim_error *error)
{
    const char *const unnamed = text ? "part_text" : "";

    return copy_name(name ? name : unnamed, &options->chip, error) &&
           copy_text(options->chip, text, &options->chip_text, error);
}

static bool choose_panel(device_options *options, const char *name, const char *text,
                         segsim_error *error)
{
    const char *const unnamed = text ? "panel_text" : NULL;

    return copy_name(name ? name : unnamed, &options->panel, error) &&
           copy_text(options->panel, text, &options->panel_text, error);
}

/* In a configuration, 0 stands for the default. */
static int32_t supply_of(double volts)
{
    return volts == 0 ? NOT_GIVEN : (int32_t)llround(volts * 1e6);
}

static bool read_config(device_options *options, const char *part, const segsim_config *config,
                        segsim_error *error)
{
    device_options_start(options);
    if (!in_range(error, "vdd", config->vdd, 0, 100) ||
        !in_range(error, "vlcd", config->vlcd, 0, 100) ||
        (config->osc_hz != 0 && !in_range(error, "osc_hz", config->osc_hz, 1, 40e6))) {
        return false;
    }
    options->vdd_uv = supply_of(config->vdd);
    options->vlcd_uv = supply_of(config->vlcd);
    options->osc_millihertz = 10 * llround(config->osc_hz * 100);
    options->start_running = config->start_running;
    options->no_diodes = config->no_diodes;
    return choose_part(options, part, config->part_text, error) &&
           choose_panel(options, config->panel, config->panel_text, error) &&
           copy_name(config->pins, &options->pins, error) &&
           copy_name(config->layout, &options->layout, error);
}

segsim *segsim_open(const char *part, const segsim_config *config, segsim_error *error)
{
    const segsim_config defaults = {0};
    segsim *const chip = calloc(1, sizeof *chip);

    chip_identity *const identity = malloc(sizeof *identity);

    if (!chip || !identity) {
        free(chip);
        free(identity);
        set_error(error, "out of memory");
        return NULL;
    }
    identity->references = 1;
    chip->identity = identity;
    chip->next = chip;
    chip->select_group = chip;
    if (!read_config(&chip->options, part, config ? config : &defaults, error) ||
        !device_load(&chip->device, &chip->options, NULL, NULL, error)) {
        segsim_close(chip);
        return NULL;
    }
    device_load_other_parts(&chip->device);
    sim_start(&chip->sim, &chip->device.setup);
    excerpt_start(&chip->excerpt, &chip->device.setup);
    chip->sim.excerpt = &chip->excerpt;
    library_start_bus(chip);
    return chip;
}

static void leave_bus(segsim *chip)
{
    segsim *before = chip;

    while (before->next != chip) {
        before = before->next;
    }
    before->next = chip->next;
}

void segsim_close(segsim *chip)
{
    if (!chip) {
        return;
    }
    leave_bus(chip);
    if (chip->recorder) {
        segsim_finish_vcd(chip);
    }
    library_close_window(chip);
    excerpt_free(&chip->excerpt);
    device_free(&chip->device);
    device_options_free(&chip->options);
    identity_release(chip->identity);
    free(chip);
}

bool segsim_share_bus(segsim *chip, segsim *other, bool shared_select)
{
    if (!other || other == chip || other->next != other) {
        return FAIL(&chip->error, "the other chip must be one that is on no bus yet");
    }
    if (segsim_now(chip) != 0 || segsim_now(other) != 0) {
        return FAIL(&chip->error, "chips must share a bus before any time passes");
    }
    if (chip->start_is_set || other->start_is_set) {
        return FAIL(&chip->error, "chips must share a bus before their pins are set");
    }
    if (shared_select && chip->sim.setup.part->family->bus != other->sim.setup.part->family->bus) {
        return FAIL(&chip->error,
                    "CSB and SCE cannot be one line: one is active low, the other high");
    }
    other->next = chip->next;
    chip->next = other;
    other->select_group = shared_select ? chip->select_group : other;
    library_share_spi(chip, other);
    return true;
}
