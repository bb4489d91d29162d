#include "frontend/run/session.h"

#include <stdlib.h>

#include "traces/formats/formats.h"
#include "traces/wiring/map.h"

static bool read_artwork(void *context, panel *panel, const part *part, segsim_error *error)
{
    session *const session = context;
    const text_line purpose = line_of("%.200s: SVG artwork", panel->artwork_path);
    const draw_module *const draw = load_draw_module(purpose.text, error);

    session->artwork = draw ? draw->read_artwork(panel, part, error) : NULL;
    return session->artwork != NULL;
}

session *session_create(const run_options *options, segsim_error *error)
{
    if (!options->device.chip) {
        set_error(error, "--chip is missing; `segsim parts` lists the parts");
        return NULL;
    }
    session *const session = calloc(1, sizeof *session);
    if (!session) {
        set_error(error, "out of memory");
        return NULL;
    }
    session->options = options;
    session->error = error;
    if (!device_load(&session->device, &options->device, read_artwork, session, error)) {
        session_destroy(session);
        return NULL;
    }
    return session;
}

void session_destroy(session *session)
{
    if (!session) {
        return;
    }
    key_script_close(session->keys);
    feed_close(&session->feed);
    excerpt_free(&session->excerpt);
    const draw_module *const draw = session->artwork ? load_draw_module("", NULL) : NULL;
    if (draw) {
        draw->free_artwork(session->artwork);
    }
    device_free(&session->device);
    free(session);
}

glass_design session_design(const session *session)
{
    return (glass_design){.part = session->device.setup.part,
                          .panel = &session->device.panel,
                          .artwork = session->artwork};
}

/* The inputs whose levels come from a capture. Scripts, tables of words and firmware have none. */
static input_set recorded_inputs(const feed *feed)
{
    const trace *const trace = &feed->trace;
    input_set inputs = 0;

    if (trace->format == &script_format || trace->decoded || trace->context) {
        return 0;
    }
    for (input_id input = 0; input < INPUT_COUNT; input++) {
        inputs = with_bit(inputs, input, feed->wiring.wires[input].channel != NO_CHANNEL);
    }
    return inputs;
}

/* A board's keys leave no trace in a capture of its bus, or in a table of its words. */
static bool lacks_keys(const session *session)
{
    const input_set recorded = session->device.setup.recorded;
    const input_set keys = bit_mask(INPUT_KEY1 + MAX_KEYS) - bit_mask(INPUT_KEY1);

    return (recorded != 0 || session->feed.trace.decoded) && (recorded & keys) == 0 &&
           !session->keys;
}

/* The script's keys take the place of those that a recorded SDO would show. */
static bool open_keys(session *session)
{
    const wire *const sdo = &session->feed.wiring.wires[INPUT_SDO];

    if (sdo->origin == WIRE_BY_MAP && sdo->channel != NO_CHANNEL) {
        return FAIL(session->error,
                    "--keys and a channel on SDO both say what the keys did; give one of them");
    }

    session->keys = key_script_open(session->options->keys, &session->device.setup, session->error);
    return session->keys != NULL;
}

bool session_open(session *session, const input_source *source, const atomic_bool *stop)
{
    const run_options *const options = session->options;
    const trace_options reading = {.setup = &session->device.setup,
                                   .panel = device_users_panel(&session->device),
                                   .builtin_panels = builtin_panels,
                                   .sample_ps = max64(options->resolution_ps, 0),
                                   .timescale_ps = options->timescale_ps,
                                   .stop = stop};
    const feed_options feeding = {.map = options->map,
                                  .resolution_ps = options->resolution_ps,
                                  .low_uv = options->low_uv,
                                  .high_uv = options->high_uv,
                                  .keys_scripted = options->keys != NULL,
                                  .vdd_given = options->device.vdd_uv != NOT_GIVEN};
    feed *const feed = &session->feed;
    findings *const log = &session->sim.state.findings;

    const bool opened =
        source->open ? source->open(source, &feed->trace, &reading, &session->read_error)
                     : trace_open(&feed->trace, source->path, &reading, &session->read_error);
    if (!opened || !feed_connect(feed, &feeding, &session->device.setup)) {
        return FAIL(session->error, "%s", session->read_error.message);
    }
    session->device.setup.recorded = recorded_inputs(feed);
    if (options->keys && !open_keys(session)) {
        return false;
    }
    session->device.setup.keys_unknown = lacks_keys(session);
    if (!feed_measure_noise(feed, &session->device.setup)) {
        return FAIL(session->error, "%s", session->read_error.message);
    }
    feed_read_ahead(feed);
    sim_start(&session->sim, &session->device.setup);
    excerpt_start(&session->excerpt, &session->device.setup);
    session->sim.excerpt = &session->excerpt;
    if (feed->weak_level.text[0]) {
        REPORT_AT(log, FINDING_INPUT_LEVEL, 0, "%s", feed->weak_level.text);
    }
    if (feed->trace.decoded) {
        REPORT_AT(log, FINDING_DECODED_INPUT, 0,
                  "The input is a %s. It holds words, not edges, so timing was not checked; export "
                  "the raw capture to check it.",
                  feed->trace.description);
    }
    return true;
}

bool session_guess(const session *session, text_line *remark)
{
    const wiring *const wiring = &session->feed.wiring;
    *remark = line_of("wired from %s: --map %s", wire_origin_text(wiring_origin(wiring)),
                      wiring_text(wiring, session->device.setup.part, &session->feed.trace).text);
    return wiring_origin(wiring) > WIRE_BY_PIN_NAME;
}

static void note_cut(const session *session, findings *log)
{
    const trace *const trace = &session->feed.trace;
    if (trace->cut.message[0]) {
        log->entries[FINDING_CAPTURE_CUT].count = 0; /* the chip saw only its effect */
        REPORT_AT(log, FINDING_CAPTURE_CUT, trace_end(trace), "%s. It was replayed up to there.",
                  trace->cut.message);
    }
}

/* The source runs ahead of the chip, so what it has found waits until the run has come to it. */
static void note_found_by_source(session *session)
{
    const findings *const found = session->feed.trace.found;
    findings *const log = &session->sim.state.findings;

    for (finding_id id = 0; found && id < FINDING_COUNT; id++) {
        const finding_entry *const entry = &found->entries[id];
        if (entry->count > 0 && entry->first_ps <= sim_now(&session->sim)) {
            findings_adopt(log, id, entry);
        }
    }
}

static void note_excess(findings *log, excess_kind kind, const input_excess *excess)
{
    if (kind == EXCESS_PROVEN) {
        REPORT_AT(log, FINDING_OVERVOLTAGE, excess->began_ps, "%s", excess->message.text);
    } else if (!findings_have(log, FINDING_OVERVOLTAGE)) {
        REPORT_AT(log, FINDING_VDD_ASSUMED, excess->began_ps, "%s", excess->message.text);
    }
}

/* The input is read ahead of the run, so an excess waits until the run has come to it. */
static void note_due_excesses(session *session)
{
    for (excess_kind kind = 0; kind < EXCESS_KINDS; kind++) {
        const input_excess *const excess = session->batch.excesses[kind];
        if (excess && !session->excess_noted[kind] &&
            excess->certain_ps <= sim_now(&session->sim)) {
            session->excess_noted[kind] = true;
            note_excess(&session->sim.state.findings, kind, excess);
        }
    }
}

void session_note_cut(const session *session, findings *log)
{
    note_cut(session, log);
    for (excess_kind kind = 0; kind < EXCESS_KINDS; kind++) {
        if (session->batch.excesses[kind]) {
            note_excess(log, kind, session->batch.excesses[kind]);
        }
    }
}

static bool read_input(void *context, feed_batch *batch)
{
    session *const session = context;

    return feed_next(&session->feed, session->room, batch) ||
           FAIL(session->error, "%s", session->read_error.message);
}

bool session_read(session *session)
{
    if (session->progress) {
        session->progress(trace_permille(&session->feed.trace));
    }
    return session->keys ? key_script_merge(session->keys, read_input, session, &session->batch)
                         : read_input(session, &session->batch);
}

static bool output_works(const session *session)
{
    return !session->output || !ferror(session->output);
}

bool session_play(session *session, int64_t until_ps)
{
    feed_batch *const batch = &session->batch;

    while (!session->input_done) {
        if (batch->count == 0 && batch->reached_ps > until_ps) {
            break;
        }
        if (!output_works(session) || (batch->count == 0 && !session_read(session))) {
            return false;
        }
        size_t due = batch->count;
        while (due > 0 && batch->events[due - 1].time_ps > until_ps) {
            due--;
        }
        sim_apply(&session->sim, batch->events, due);
        if (session->event_log) {
            event_log_add(session->event_log, batch->events, due);
        }
        batch->events += due;
        batch->count -= due;
        if (batch->count > 0) {
            break;
        }
        if (due > 0 && batch->events[-1].kind == EVENT_END) {
            session->input_done = true;
            note_cut(session, &session->sim.state.findings);
        }
    }
    while (until_ps != NEVER && sim_now(&session->sim) < until_ps && output_works(session)) {
        sim_advance(&session->sim, session->output
                                       ? min64(sim_now(&session->sim) + SECONDS(60), until_ps)
                                       : until_ps);
    }
    note_due_excesses(session);
    note_found_by_source(session);
    return output_works(session);
}

/* Runs to where the glass must be watched from, and gives the end of the run. */
static bool approach_end(session *session, int64_t *end_ps)
{
    const glass_optics *const optics = &session->device.panel.optics;
    simulator *const sim = &session->sim;

    *end_ps = session->options->until_ps;
    if (*end_ps < 0) {
        const bool played = session_play(session, NEVER);
        *end_ps = min64(max64(session->batch.reached_ps + glass_memory(optics, sim), sim_now(sim)),
                        TIME_LIMIT_PS);
        return played;
    }
    /* How long the glass remembers depends on the frame rate, which may yet change. */
    int64_t next_ps = max64(*end_ps - GLASS_MEMORY_LIMIT_PS, sim_now(sim));
    do {
        if (!session_play(session, next_ps)) {
            return false;
        }
        next_ps = min64(next_ps + GLASS_MEMORY_LIMIT_PS / 8, *end_ps - glass_memory(optics, sim));
    } while (next_ps > sim_now(sim));
    return true;
}

bool session_finish(session *session, glass_reading *glass)
{
    glass_meter meter;
    int64_t end_ps;

    if (!approach_end(session, &end_ps)) {
        return false;
    }
    if (!glass) {
        return session_play(session, end_ps);
    }
    glass_attach(&meter, &session->device.panel.optics, &session->sim);
    const bool played = session_play(session, end_ps);
    glass_detach(&meter, &session->sim, glass);
    return played;
}

void session_conclude(session *session, findings *log)
{
    diagnosis causes;

    device_diagnose(&session->device, &session->excerpt, &causes, NULL);
    device_conclude(&session->device, &session->sim, &causes, log);
}
