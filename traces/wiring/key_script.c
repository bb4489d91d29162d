#include "traces/wiring/key_script.h"

#include <stdlib.h>

#include "traces/formats/formats.h"

#define BUS_LINES (INPUT_BIT(BUS_INPUTS) - 1)

/* One of the two streams of events. */
typedef struct {
    feed_batch batch;  /* what is read and not yet merged */
    input_event logic; /* its last logic event */
    key_set keys;
    int64_t end_ps; /* NEVER until its end is merged */
} side;

struct key_script {
    feed feed;
    side input, script;
    input_event script_room[FEED_ROOM];
    input_event room[TRACE_BATCH];
};

key_script *key_script_open(const char *path, const chip_setup *setup, segsim_error *error)
{
    key_script *const self = calloc(1, sizeof *self);
    chip_setup ignored = *setup; /* what is known about the input is not about this script */

    if (!self) {
        (void)OUT_OF_MEMORY(error);
        return NULL;
    }
    self->input = self->script = (side){.logic.undriven = UNDRIVEN_AT_START, .end_ps = NEVER};
    trace *const trace = &self->feed.trace;
    if (!trace_open(trace, path, &(trace_options){.setup = setup}, error) ||
        (trace->format != &script_format &&
         !FAIL_AT(error, path, 0, "--keys takes a .bus script")) ||
        !feed_connect(&self->feed, &(feed_options){.resolution_ps = 0}, &ignored)) {
        key_script_close(self);
        return NULL;
    }
    return self;
}

void key_script_close(key_script *self)
{
    if (self) {
        feed_close(&self->feed);
        free(self);
    }
}

/* No later event of this side comes before that time. */
static int64_t next_time(const side *side)
{
    if (side->end_ps != NEVER) {
        return NEVER;
    }
    return side->batch.count > 0 ? side->batch.events->time_ps : side->batch.reached_ps;
}

/* The script holds a pin from when it first drives it. */
static input_event joint_logic(const key_script *self, int64_t time_ps)
{
    const uint32_t held = ~(uint32_t)self->script.logic.undriven & ~BUS_LINES;

    return (input_event){.time_ps = time_ps,
                         .value =
                             (self->input.logic.value & ~held) | (self->script.logic.value & held),
                         .undriven = (uint16_t)(self->input.logic.undriven & ~held),
                         .kind = EVENT_LOGIC};
}

static bool check_bus_at_rest(const key_script *self, const input_event *event)
{
    const trace *const trace = &self->feed.trace;
    const uint32_t moved =
        (event->value ^ self->script.logic.value) & ~(uint32_t)self->script.logic.undriven;

    return !bit(moved, INPUT_SELECT) ||
           FAIL_AT(
               trace->error, trace->name, 0,
               "at %s, the script sends on the bus; with --keys it may only press keys, and move "
               "the supplies and the other pins",
               time_text(event->time_ps).text);
}

/* Takes a side's next event, and adds what it makes to `room`. */
static bool merge_one(key_script *self, side *from, size_t *count)
{
    input_event event = *from->batch.events++;

    from->batch.count--;
    if (event.kind == EVENT_END) {
        from->end_ps = event.time_ps;
        return true;
    }
    if (event.kind == EVENT_KEYS) {
        from->keys = event.value;
        event.value = self->input.keys | self->script.keys;
    } else if (event.kind == EVENT_LOGIC) {
        if (from == &self->script && !check_bus_at_rest(self, &event)) {
            return false;
        }
        from->logic = event;
        event = joint_logic(self, event.time_ps);
    }
    self->room[(*count)++] = event;
    return true;
}

static bool has_ended(const key_script *self)
{
    return self->input.end_ps != NEVER && self->script.end_ps != NEVER;
}

bool key_script_merge(key_script *self, batch_reader *read_input, void *context, feed_batch *batch)
{
    bool may_read_input = true; /* a live input may block, so what is ready goes out first */
    size_t count = 0;

    while (!has_ended(self) && count + 1 < COUNT_OF(self->room)) {
        side *const first =
            next_time(&self->script) < next_time(&self->input) ? &self->script : &self->input;
        bool good;
        if (first->batch.count > 0) {
            good = merge_one(self, first, &count);
        } else if (first == &self->script) {
            good = feed_next(&self->feed, self->script_room, &first->batch);
        } else if (may_read_input && count == 0) {
            good = read_input(context, &first->batch);
            may_read_input = false;
        } else {
            break;
        }
        if (!good) {
            return false;
        }
    }
    *batch = self->input.batch;
    batch->reached_ps = min64(next_time(&self->input), next_time(&self->script));
    if (has_ended(self)) {
        batch->reached_ps = max64(self->input.end_ps, self->script.end_ps);
        self->room[count++] = (input_event){.time_ps = batch->reached_ps, .kind = EVENT_END};
    }
    batch->events = self->room;
    batch->count = count;
    return true;
}
