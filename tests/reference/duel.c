#include "tests/reference/duel.h"

#include <inttypes.h>

#include "tests/support.h"

void (*duel_tap)(const input_event *event);

void duel_note(duel *duel, int64_t time_ps, const char *text)
{
    snprintf(duel->notes[duel->note_count++ % DUEL_NOTES], DUEL_NOTE_SIZE,
             "%16" PRId64 " ps  %.130s", time_ps, text);
}

static pin_name level_text(int32_t level_uv)
{
    pin_name name;
    if (level_is_voltage(level_uv)) {
        snprintf(name.text, sizeof name.text, "%" PRId32 " uV", level_uv);
    } else {
        snprintf(name.text, sizeof name.text, level_uv == LEVEL_UNKNOWN ? "unknown" : "floating");
    }
    return name;
}

static bool same_level(int32_t a_uv, int32_t b_uv)
{
    return a_uv == b_uv ||
           (level_is_voltage(a_uv) && level_is_voltage(b_uv) && abs(a_uv - b_uv) <= 1);
}

static void compare(duel *duel, int64_t time_ps, const char *which, const int32_t *real_uv)
{
    int32_t expected_uv[OUTPUT_COUNT];
    if (duel->rising) {
        return;
    }
    ref_levels(&duel->ref, expected_uv);
    if (memcmp(expected_uv, duel->last_expected_uv, sizeof expected_uv) == 0 &&
        memcmp(real_uv, duel->last_real_uv, sizeof expected_uv) == 0) {
        return;
    }
    memcpy(duel->last_expected_uv, expected_uv, sizeof expected_uv);
    memcpy(duel->last_real_uv, real_uv, sizeof expected_uv);
    for (unsigned pin = 0; pin < OUTPUT_COUNT; pin++) {
        if (same_level(real_uv[pin], expected_uv[pin]) || !duel->has_pin[pin] ||
            duel->mismatch[0]) {
            continue;
        }
        append_text(duel->mismatch, sizeof duel->mismatch,
                    "seed %u, %s, %" PRId64 " ps, %s: %s model %s, reference %s, after", duel->seed,
                    duel->ref.part->name, time_ps, output_name(duel->watched.setup.part, pin).text,
                    which, level_text(real_uv[pin]).text, level_text(expected_uv[pin]).text);
        for (unsigned i = 0; i < DUEL_NOTES; i++) {
            const char *const note = duel->notes[(duel->note_count + i) % DUEL_NOTES];
            append_text(duel->mismatch, sizeof duel->mismatch, "%s%s", *note ? "\n" : "", note);
        }
    }
}

/* Steps the reference to an instant. Until then, the real pins are what the observer last heard. */
static void catch_up(duel *duel, int64_t time_ps)
{
    while (ref_next_tick(&duel->ref) <= time_ps) {
        ref_tick(&duel->ref);
        if (duel->ref.now_ps < time_ps) {
            compare(duel, duel->ref.now_ps, "watched", duel->told_uv);
        }
    }
}

static void on_pins(void *context, const simulator *sim, const int32_t levels_uv[OUTPUT_COUNT])
{
    duel *const duel = context;
    catch_up(duel, sim_now(sim));
    memcpy(duel->told_uv, levels_uv, sizeof duel->told_uv);
    compare(duel, sim_now(sim), "watched", levels_uv);
}

static void compare_unwatched(duel *duel, int64_t time_ps)
{
    int32_t levels_uv[OUTPUT_COUNT];
    sim_outputs(&duel->unwatched, levels_uv);
    compare(duel, time_ps, "unwatched", levels_uv);
}

static void send(duel *duel, input_event event)
{
    if (duel_tap) {
        duel_tap(&event);
    }
    sim_apply(&duel->watched, &event, 1);
    sim_apply(&duel->unwatched, &event, 1);
}

/* The reference keeps the keys in its word of inputs, above the logic pins. */
static void send_inputs(duel *duel, int64_t time_ps, uint64_t inputs)
{
    if (inputs >> INPUT_KEY1 != sim_chip(&duel->watched)->keys) {
        send(duel, (input_event){.time_ps = time_ps,
                                 .value = (key_set)(inputs >> INPUT_KEY1),
                                 .kind = EVENT_KEYS});
    }
    send(duel, (input_event){.time_ps = time_ps,
                             .value = inputs & (INPUT_BIT(INPUT_KEY1) - 1),
                             .kind = EVENT_LOGIC});
}

void duel_start(duel *duel, const ref_part *part, duel_setup setup, ref_tally *tally)
{
    memset(duel, 0, sizeof *duel);
    duel->seed = setup.seed;
    ref_start(&duel->ref, part, setup.inputs, tally);
    duel->ref.no_diodes = setup.no_diodes;
    if (setup.running) {
        part->family->turn_on(&duel->ref);
        part->family->settle(&duel->ref);
    }

    chip_setup real = sim_default_setup(part_named(part->name));
    real.start_running = setup.running;
    real.no_diodes = setup.no_diodes;
    if (real.part->family->frames) {
        if (!layout_load(&duel->layout, NULL, real.part, NULL)) {
            ck_abort_msg("%s has no layout", part->name);
        }
        real.layout = &duel->layout;
    }
    for (int pin = 0; pin < OUTPUT_COUNT; pin++) {
        duel->has_pin[pin] = ref_has_pin(part, pin);
        if (duel->has_pin[pin] != part_has_output(real.part, (unsigned)pin)) {
            ck_abort_msg("%s: only one of the models has output %d", part->name, pin);
        }
    }
    sim_start(&duel->watched, &real);
    sim_start(&duel->unwatched, &real);
    send_inputs(duel, 0, setup.inputs);
    duel->observer = (observer){.context = duel, .detail = DETAIL_ALL, .pins = on_pins};
    sim_attach(&duel->watched, &duel->observer);
}

void duel_advance(duel *duel, int64_t time_ps)
{
    sim_advance(&duel->watched, time_ps);
    const int64_t ticks = duel->ref.ticks;
    catch_up(duel, time_ps);
    if (duel->ref.ticks != ticks && duel->ref.now_ps == time_ps) {
        compare(duel, time_ps, "watched", duel->told_uv);
    }
}

void duel_apply(duel *duel, int64_t time_ps, event_kind kind, uint64_t value)
{
    duel_advance(duel, time_ps);
    if (kind == EVENT_LOGIC) {
        ref_set_inputs(&duel->ref, time_ps, value);
    } else if (kind == EVENT_VDD) {
        ref_set_vdd(&duel->ref, time_ps, (int32_t)value);
    } else {
        duel->ref.vlcd_uv = (int32_t)value;
    }
    if (kind == EVENT_LOGIC) {
        send_inputs(duel, time_ps, value);
    } else {
        send(duel,
             (input_event){.time_ps = time_ps, .value = (uint32_t)value, .kind = (uint16_t)kind});
    }
    compare_unwatched(duel, time_ps);
}
