#include "sim/sim.h"

#include <string.h>

chip_setup sim_default_setup(const part *part)
{
    return (chip_setup){
        .part = part,
        .vdd_uv = part->family->vdd.default_uv,
        .vlcd_uv = part->family->vlcd.default_uv,
        .oscillator_millihertz = part->family->oscillator_millihertz,
        .panel_pixels = part_pixels(part),
    };
}

static void tell_transfer(void *context, const transfer_event *event)
{
    for (const observer *each = ((simulator *)context)->observers; each; each = each->next) {
        if (each->transfer) {
            each->transfer(each->context, event);
        }
    }
}

static void tell_command(void *context, const decoded_command *command)
{
    for (const observer *each = ((simulator *)context)->observers; each; each = each->next) {
        if (each->command) {
            each->command(each->context, command);
        }
    }
}

static void tell_finding(void *context, finding_id id, int64_t time_ps)
{
    for (const observer *each = ((simulator *)context)->observers; each; each = each->next) {
        if (each->finding) {
            each->finding(each->context, id, time_ps);
        }
    }
}

static void tell_pins(simulator *sim, bool outputs_moved)
{
    if (outputs_moved) {
        sim_outputs(sim, sim->levels_uv);
    }
    for (const observer *each = sim->observers; each; each = each->next) {
        if (each->pins) {
            each->pins(each->context, sim, sim->levels_uv);
        }
    }
}

/* Points the chip at this simulator, and listens for just what the observers want. */
static void connect(simulator *sim)
{
    sim->state.chip.setup = &sim->setup;
    sim->state.chip.observer = &sim->observer;
    sim->state.chip.findings = &sim->state.findings;
    sim->state.findings.observer = sim->observers ? tell_finding : NULL;
    sim->state.findings.context = sim;
    sim->observer = (chip_observer){.context = sim};
    sim->detail = DETAIL_STATE;
    sim->pins_observed = sim->inputs_observed = false;
    for (const observer *each = sim->observers; each; each = each->next) {
        if (each->transfer) {
            sim->observer.transfer = tell_transfer;
        }
        if (each->command) {
            sim->observer.command = tell_command;
        }
        if (each->pins) {
            sim->pins_observed = true;
            sim->inputs_observed |= !each->outputs_only;
        }
        if (each->detail > sim->detail) {
            sim->detail = each->detail;
        }
    }
}

/* A chip runs on a negative supply as on 0 V. The model judges the level from its event. */
static int32_t driving_level(int32_t supply_uv)
{
    return supply_uv < 0 ? 0 : supply_uv;
}

void sim_start(simulator *sim, const chip_setup *setup)
{
    memset(sim, 0, sizeof *sim);
    sim->setup = *setup;
    sim->model = setup->part->family->model;
    connect(sim);

    chip *const chip = &sim->state.chip;
    chip->levels = lines_at_start(setup->part).levels;
    chip->undriven = UNDRIVEN_AT_START;
    chip->margin_ps = setup->resolution_ps;
    chip->vdd_uv = driving_level(setup->vdd_uv);
    chip->vlcd_uv = driving_level(setup->vlcd_uv);
    chip->declared_centihertz = (uint32_t)(setup->external_millihertz / 10);
    sim->model->start(chip);
}

void sim_attach(simulator *sim, observer *observer)
{
    struct observer **link = &sim->observers;
    while (*link) {
        link = &(*link)->next;
    }
    *link = observer;
    observer->next = NULL;
    connect(sim);
    if (observer->pins) {
        tell_pins(sim, true);
    }
}

void sim_detach(simulator *sim, const observer *observer)
{
    for (struct observer **link = &sim->observers; *link; link = &(*link)->next) {
        if (*link == observer) {
            *link = observer->next;
            break;
        }
    }
    connect(sim);
}

void sim_advance(simulator *sim, int64_t time_ps)
{
    chip *const chip = &sim->state.chip;
    while (chip->now_ps < time_ps) {
        const int64_t next_ps = sim->model->next_change(chip, sim->detail);
        chip->now_ps = min64(next_ps, time_ps);
        sim->model->advance(chip);
        if (sim->pins_observed && next_ps <= time_ps) {
            tell_pins(sim, true);
        }
    }
}

/* Returns true if an output may have moved. */
static inline bool apply_logic(simulator *sim, const input_event *event)
{
    chip *const chip = &sim->state.chip;
    const uint32_t undriven = event->undriven;
    const uint32_t flipped = (chip->levels ^ event->value) & ~undriven;
    const uint32_t edges = flipped & ~chip->undriven;
    const uint32_t changed = flipped | (chip->undriven & ~undriven);

    chip->levels ^= flipped;
    chip->undriven = undriven;
    return sim->model->logic(chip, changed, edges) ||
           (changed & ~(INPUT_BIT(INPUT_CLOCK) | INPUT_BIT(INPUT_DATA))) != 0;
}

static void apply_other(simulator *sim, const input_event *event)
{
    chip *const chip = &sim->state.chip;
    const part_family *const family = sim->setup.part->family;
    const int32_t level_uv = (int32_t)event->value;

    if (event->kind == EVENT_VDD) {
        chip->vdd_uv = driving_level(level_uv);
        chip->vdd_excess_uv = level_uv < family->vdd.absolute_min_uv ? level_uv : 0;
    } else if (event->kind == EVENT_VLCD) {
        chip->vlcd_uv = driving_level(level_uv);
        chip->vlcd_excess_uv = level_uv < family->vlcd.absolute_min_uv ? level_uv : 0;
    } else if (event->kind == EVENT_OSC_HZ) {
        chip->declared_centihertz = event->value;
    }
    sim->model->event(chip, event);
}

/* Before this instant, no observer needs the run loop to stop. */
static int64_t quiet_until(const simulator *sim)
{
    if (!sim->pins_observed) {
        return NEVER;
    }
    return sim->inputs_observed ? 0 : sim_next_change(sim, sim->detail);
}

/* The usual run: nobody watches the pins, and levels change with nothing due between them. Returns
 * the first event that is not of that kind. */
static const input_event *apply_plain_logic(simulator *sim, const input_event *event,
                                            const input_event *end)
{
    chip *const chip = &sim->state.chip;
    const chip_model *const model = sim->model;

    for (; event < end && event->kind == EVENT_LOGIC && event->undriven == chip->undriven &&
           event->time_ps < chip->wake_ps && event->time_ps >= chip->now_ps;
         event++) {
        const uint32_t edges = (chip->levels ^ event->value) & ~chip->undriven;
        chip->now_ps = event->time_ps;
        chip->levels ^= edges;
        model->logic(chip, edges, edges);
    }
    return event;
}

void sim_apply(simulator *sim, const input_event *events, size_t count)
{
    chip *const chip = &sim->state.chip;

    if (sim->excerpt) {
        excerpt_add(sim->excerpt, events, count);
    }
    int64_t quiet_until_ps = quiet_until(sim);
    for (const input_event *event = events; event < events + count; event++) {
        if (!sim->pins_observed) {
            event = apply_plain_logic(sim, event, events + count - 1);
        }
        if (event->time_ps < chip->wake_ps && event->time_ps < quiet_until_ps) {
            chip->now_ps = max64(chip->now_ps, event->time_ps);
        } else {
            sim_advance(sim, event->time_ps);
            quiet_until_ps = quiet_until(sim);
        }
        bool outputs_moved = true;
        if (event->kind == EVENT_LOGIC) {
            outputs_moved = apply_logic(sim, event);
        } else if (event->kind == EVENT_KEYS) {
            chip->keys = event->value;
            continue;
        } else {
            apply_other(sim, event);
        }
        if (sim->inputs_observed || (sim->pins_observed && outputs_moved)) {
            tell_pins(sim, outputs_moved);
            quiet_until_ps = quiet_until(sim);
        }
    }
}

/* The logic pins as they stand. */
static input_event present_logic(const chip *chip, int64_t time_ps)
{
    return (input_event){.time_ps = time_ps,
                         .value = chip->levels,
                         .undriven = (uint16_t)chip->undriven,
                         .kind = EVENT_LOGIC};
}

void sim_set_keys(simulator *sim, int64_t time_ps, key_set closed)
{
    const input_event events[] = {
        {.time_ps = time_ps, .value = closed, .kind = EVENT_KEYS},
        present_logic(sim_chip(sim), time_ps),
    };
    sim_apply(sim, events, COUNT_OF(events));
}

void sim_drive(simulator *sim, int64_t time_ps, input_id input, bool level)
{
    const chip *const chip = sim_chip(sim);

    if (input_is_key(input)) {
        sim_set_keys(sim, time_ps, (key_set)with_bit(chip->keys, input - INPUT_KEY1, level));
        return;
    }
    input_event event = present_logic(chip, time_ps);
    event.value = (uint32_t)with_bit(event.value, input, level);
    event.undriven = (uint16_t)with_bit(event.undriven, input, false);
    sim_apply(sim, &event, 1);
}

void sim_restore(simulator *sim, const sim_state *snapshot)
{
    sim->state = *snapshot;
    connect(sim);
    sim_outputs(sim, sim->levels_uv);
}

void sim_fork(simulator *copy, const simulator *sim)
{
    *copy = *sim;
    copy->observers = NULL;
    copy->excerpt = NULL;
    connect(copy);
}

void sim_outputs(const simulator *sim, int32_t levels_uv[OUTPUT_COUNT])
{
    sim->model->outputs(&sim->state.chip, levels_uv);
}

void sim_status(const simulator *sim, chip_status *status)
{
    memset(status, 0, sizeof *status);
    sim->model->status(&sim->state.chip, status);
}

int64_t sim_next_change(const simulator *sim, change_detail detail)
{
    return sim->model->next_change(&sim->state.chip, detail);
}

void sim_conclusions(const simulator *sim, findings *log)
{
    sim_state ending = sim->state;
    ending.chip.findings = &ending.findings;
    ending.findings.observer = NULL;
    sim->model->conclude(&ending.chip);
    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        findings_confirm(&ending.findings, id);
    }
    *log = ending.findings;
}
