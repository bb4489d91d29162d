/* .bus scripts: the host's side of the bus, which moves time on and queues the pins' changes. */
#include "traces/formats/script.h"

#include <math.h>

static void enqueue(script *script, trace_change change)
{
    if (GROW(script->queue, script->queue_capacity, script->queued + 1)) {
        script->queue[script->queued++] = change;
    } else {
        script->out_of_memory = true;
    }
}

static void drive(void *context, int64_t time_ps, input_id input, bool level)
{
    script *const script = context;
    enqueue(script,
            (trace_change){.time_ps = time_ps, .level = level, .channel = script->channels[input]});
    if (script->chip && input < BUS_INPUTS) {
        sim_drive(script->chip, time_ps, input, level);
    }
}

void script_drive_analog(script *script, input_id input, double value)
{
    enqueue(script, (trace_change){.time_ps = script->master.now_ps,
                                   .value = (float)value,
                                   .channel = script->channels[input]});
    if (script->chip && input == INPUT_VDD) {
        const input_event event = {.time_ps = script->master.now_ps,
                                   .value = (uint32_t)llround(value * 1e6),
                                   .kind = EVENT_VDD};
        sim_apply(script->chip, &event, 1);
    }
}

void script_start_bus(script *script)
{
    const chip_setup *const setup = script->trace->options.setup;

    script->master = (bus_master){
        .drive = drive,
        .context = script,
        .half_period_ps = master_half_period(HERTZ(1000000)),
        .lsb_first = script->part->family->bus->lsb_first,
    };
    script->gap_ps = MICROSECONDS(10);
    script->supplies_uv[0] = setup->vdd_uv;
    script->supplies_uv[1] = setup->vlcd_uv;
    for (size_t field = 0; script->part->family->frames && field < CONTROL_FIELD_LIMIT; field++) {
        script->control[field] = script->part->family->frames->fields[field].reset;
    }
    master_drive(&script->master, INPUT_SELECT, !select_active_level(script->part));
    master_drive(&script->master, INPUT_DATA, false);
    master_idle(&script->master);
}

bool script_wait(script *script, int64_t duration_ps)
{
    if (duration_ps > TIME_LIMIT_PS - script->master.now_ps) {
        return SCRIPT_FAIL(script, "the script runs past the limit of " TIME_LIMIT_TEXT);
    }
    script->master.now_ps += duration_ps;
    return true;
}

void script_select(script *script, uint8_t device_code)
{
    script->has_sent = true;
    if (script->part->family->bus->has_device_code) {
        script->master.now_ps += script->master.half_period_ps;
        master_bits(&script->master, device_code, 8);
    }
    master_select(&script->master, select_active_level(script->part));
}

bool script_release(script *script)
{
    master_select(&script->master, !select_active_level(script->part));
    return script_wait(script, script->gap_ps);
}
