#include "tests/fuzz/targets.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

#include "frontend/draw/drawing.h"
#include "frontend/review/screen_diff.h"
#include "frontend/review/screen_file.h"
#include "frontend/review/screen_text.h"
#include "frontend/scenario/expect.h"
#include "models/catalogue.h"
#include "sim/glass/pin_table/pin_table.h"
#include "tests/fuzz/paths.h"

static const char *const chips[] = {"bu9795zks2", "bu97981kv", "bu91510kv", "bu97601fv",
                                    "lc75853n",   "lc75854",   "lc75823",   "lc75824"};

static void write_plain(const char *path, const uint8_t *bytes, size_t size)
{
    FILE *const file = fopen(path, "wb");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0) {
        abort();
    }
}

static void write_archive(const char *path, const uint8_t *bytes, size_t size)
{
    const uint8_t *const end = bytes + size;
    zip_t *const zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);

    for (const uint8_t *at = bytes, *next; at < end; at = next) {
        const uint8_t *const newline = memchr(at, '\n', (size_t)(end - at));
        char name[64];
        if (!newline || newline - at < 3) {
            break;
        }
        next = memmem(newline, (size_t)(end - newline), "@@", 2);
        next = next ? next : end;
        snprintf(name, sizeof name, "%.*s", (int)(newline - at - 2), (const char *)at + 2);
        zip_source_t *const source =
            zip_source_buffer(zip, newline + 1, (size_t)(next - newline - 1), 0);
        const zip_int64_t index = zip_file_add(zip, name, source, 0);
        if (index < 0) {
            zip_source_free(source);
        } else {
            zip_set_file_compression(zip, index, size % 4 == 0 ? ZIP_CM_DEFLATE : ZIP_CM_STORE, 0);
        }
    }
    if (zip_close(zip) != 0) {
        zip_discard(zip);
    }
}

static void hear(void *context, const decoded_command *command)
{
    *(size_t *)context += strlen(command->meaning);
}

/* A short script may describe days of traffic, so only the start of an input is run. The
 * diagnosis is slow beside a parser, so it has a target of its own. */
static bool run_input(const char *path, const char *chip, bool diagnosed, segsim_error *error)
{
    size_t heard = 0;
    observer watcher = {.context = &heard, .command = hear};
    chip_status status;
    int32_t levels_uv[OUTPUT_COUNT];
    run_options options;
    findings log;

    options_start(&options);
    options_set(&options, "chip", chip, NULL, error);
    session *const session = session_create(&options, error);
    bool good = session && session_open(session, &(input_source){.path = path}, NULL);
    if (good) {
        sim_attach(&session->sim, &watcher);
        for (int i = 0; good && i < 4 && !session->feed.ended; i++) {
            good = session_read(session);
            if (good) {
                sim_apply(&session->sim, session->batch.events, session->batch.count);
            }
        }
        sim_status(&session->sim, &status);
        sim_outputs(&session->sim, levels_uv);
        if (diagnosed) {
            session_conclude(session, &log);
        } else {
            sim_conclusions(&session->sim, &log);
        }
    }
    session_destroy(session);
    options_free(&options);
    return good;
}

static bool draw_panel(const char *path, const part *part, segsim_error *error)
{
    const double shade[MAX_PIXELS] = {1, 0.5};
    const chip_status status = {.lit = {{0x5555, 0x3333, 0xFFFF, 0}}};
    char text[FIELD_TEXT_SIZE];
    drawing drawing = {0};
    run_options options;

    options_start(&options);
    options_set(&options, "chip", part->name, NULL, error);
    options_set(&options, "panel", path, NULL, error);
    session *const session = session_create(&options, error);
    const glass_design design = session ? session_design(session) : (glass_design){0};
    const bool good = session && drawing_start(&drawing, &design, error);

    if (good) {
        cairo_surface_t *const surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 48, 32);
        cairo_t *const cr = cairo_create(surface);
        drawing_draw(&drawing, cr, (box){0, 0, 48, 32},
                     &(drawing_state){.status = &status, .shade = shade});
        drawing_piece_at(&drawing, 20, 20);
        panel_text(design.panel, panel_field(design.panel, 0) ? panel_field(design.panel, 0) : "",
                   &status, text);
        cairo_destroy(cr);
        cairo_surface_destroy(surface);
    }
    drawing_free(&drawing);
    session_destroy(session);
    options_free(&options);
    return good;
}

static bool read_layout(const char *path, const part *part, segsim_error *error)
{
    static layout layout;
    return layout_load(&layout, path, part, error);
}

/* A part that is accepted must also run: its fields change one by one, to values that follow from
 * its "features", and then it has keys and a power cycle. */
static bool run_part(const char *path, segsim_error *error)
{
    char *const script_path = text_allocate("%s.bus", path);
    const part *const part = catalogue_open(path, error);
    char script[4096] = "frame\nwait 20ms\n";

    for (size_t field = 0; part && field < CONTROL_FIELD_LIMIT; field++) {
        const frame_field *const about = &part->family->frames->fields[field];
        if (about->count > 0) {
            append_text(script, sizeof script, "frame %s=%zu\nwait 1ms\n", about->name,
                        strlen(part->family->features) * (field + 1) % (1U << about->count));
        }
    }
    if (part && part_has_keys(part)) {
        append_text(script, sizeof script, "press 1 %u\nwait 40ms\nread\n", part_key_count(part));
    }
    append_text(script, sizeof script, "set VDD 0V\nwait 1ms\nset VDD 5V\nframe\n");
    write_plain(script_path, (const uint8_t *)script, strlen(script));
    const bool good = part && run_input(script_path, path, false, error);
    catalogue_close(part);
    free(script_path);
    return good;
}

/* Once with no --pins, for tables that have the chip's names, and once with it. */
static bool read_pin_table(const char *path, const uint8_t *bytes, size_t size, segsim_error *error)
{
    static const char *const maps[] = {NULL, "1-4=COM0-COM3,5-39=SEG0-SEG34"};
    const part *const part = catalogue_open(chips[0], error);
    bool good = false;

    for (size_t i = 0; !good && i < COUNT_OF(maps); i++) {
        panel panel;
        panel_start(&panel);
        good = pin_map_parse(&panel.pins, maps[i], part, error) &&
               pin_table_read(&panel, path, (const char *)bytes, size, part, error);
        arrange_panel(&panel);
        panel_free(&panel);
    }
    catalogue_close(part);
    return good;
}

/* It is only read and checked: running it would open whatever files it names. */
static bool read_scenario(const char *path, segsim_error *error)
{
    trial trial = {0};
    scenario scenario;
    run_options options;

    options_start(&options);
    options_set(&options, "chip", "bu97601fv", NULL, error);
    options_set(&options, "panel", "car-radio", NULL, error);
    trial.scenario = &scenario;
    trial.session = session_create(&options, error);
    const bool good = scenario_load(&scenario, path, NULL, error) && check_expectations(&trial);
    session_destroy(trial.session);
    scenario_free(&scenario);
    options_free(&options);
    return good;
}

/* What is read must also be written, and lined up with itself. */
static bool read_screens(const char *path, segsim_error *error)
{
    run_options options;
    screen_file file;
    screen_diff diff = {0};

    options_start(&options);
    options_set(&options, "chip", "bu97981kv", NULL, error);
    options_set(&options, "panel", "alarm-clock", NULL, error);
    session *const session = session_create(&options, error);
    screen_names *const names =
        screen_names_create(&session->device.panel, session->device.setup.part);
    const bool good = screen_file_read(&file, path, names, error);
    for (size_t i = 0; good && i < file.screens.count; i++) {
        free(screen_text(names, &file.screens.items[i].screen));
    }
    if (good && screens_line_up(&diff, &file.screens, &file.screens, WHOLE_LISTS) &&
        !screen_diff_is_empty(&diff)) {
        abort();
    }
    free(diff.pairs);
    screen_file_free(&file);
    screen_names_destroy(names);
    session_destroy(session);
    options_free(&options);
    return good;
}

static bool compare_with_itself(const char *path, segsim_error *error)
{
    const compare_options options = {.time_tolerance_ps = MICROSECONDS(1), .to_ps = NEVER};
    comparison result;
    const bool good =
        compare_waveforms((const char *const[]){path, path}, &options, &result, error);

    if (good && comparison_differs(&result)) {
        abort();
    }
    comparison_free(&result);
    return good;
}

static void insist_on_agreement(text_line disagreement)
{
    if (disagreement.text[0]) {
        fprintf(stderr, "the code paths disagree: %s\n", disagreement.text);
        abort();
    }
}

/* The file is also compared with a copy in which one bit differs. */
static void compare_paths(const char *target, const uint8_t *bytes, size_t size, const char *path)
{
    if (strcmp(target, "vcd") == 0 || strcmp(target, "sr") == 0) {
        insist_on_agreement(reading_disagrees(path, 4));
    }
    if (strcmp(target, "vcd") == 0 && size > 2 && bytes[0] == '$') {
        char *const other = text_allocate("%s.other", path);
        uint8_t *const changed = memcpy(malloc(size), bytes, size);
        changed[size - 1 - size / 4] ^= 1;
        write_plain(other, changed, size);
        insist_on_agreement(comparing_disagrees(path, other, (compare_options){.to_ps = NEVER}));
        free(changed);
        free(other);
    }
}

/* Each part in turn, until one takes it. */
static bool try_parts(const char *path, bool (*read)(const char *, const part *, segsim_error *),
                      size_t first, segsim_error *error)
{
    for (size_t i = first; i < COUNT_OF(chips); i++) {
        const part *const part = catalogue_open(chips[i], NULL);
        const bool taken = read(path, part, error);
        catalogue_close(part);
        if (taken) {
            return true;
        }
    }
    return false;
}

bool fuzz_one(const char *target, const uint8_t *bytes, size_t size, const char *path,
              segsim_error *error)
{
    (size > 2 && memcmp(bytes, "@@", 2) == 0 ? write_archive : write_plain)(path, bytes, size);
    if (strcmp(target, "panel") == 0 || strcmp(target, "svg") == 0) {
        return try_parts(path, draw_panel, 1, error);
    }
    if (strcmp(target, "pin-table") == 0) {
        return read_pin_table(path, bytes, size, error);
    }
    if (strcmp(target, "part") == 0) {
        return run_part(path, error);
    }
    if (strcmp(target, "layout") == 0) {
        return try_parts(path, read_layout, 2, error);
    }
    if (strcmp(target, "screens") == 0) {
        return read_screens(path, error);
    }
    if (strcmp(target, "scenario") == 0) {
        return read_scenario(path, error);
    }
    /* The captures' formats are told by content; each has a folder of inputs to start from. */
    compare_paths(target, bytes, size, path);
    const bool compared = strcmp(target, "vcd") == 0 && compare_with_itself(path, error);
    return run_input(path, chips[size % COUNT_OF(chips)], strcmp(target, "diagnosis") == 0,
                     error) ||
           compared;
}
