#include "traces/wiring/input_limits.h"

/* [assumed] The datasheets allow no overshoot at all, but a probe adds its own ringing, noise and
 * offset. So a level counts only if it stays past a limit by a margin, and for some time. */
#define LEAST_MARGIN_V 0.1F
#define NOISE_LIMIT_V 1.0F /* a larger step is the signal's own */
#define LEAST_DURATION_PS NANOSECONDS(100)
enum { LEAST_SAMPLES = 4 };

static bool is_analog(const wire *wire, const trace *trace)
{
    return wire->channel != NO_CHANNEL && trace->channels[wire->channel].analog;
}

void input_limits_start(input_limits *self, const wiring *wiring, const trace *trace,
                        const survey *survey, const chip_setup *setup, bool vdd_given)
{
    const wire *const vdd = &wiring->wires[INPUT_VDD];
    const int64_t sample_ps = min64(setup->resolution_ps, TIME_LIMIT_PS / LEAST_SAMPLES);

    *self =
        (input_limits){.part = setup->part,
                       .vdd_channel = is_analog(vdd, trace) ? vdd->channel : NO_CHANNEL,
                       .vdd_known = vdd_given || is_analog(vdd, trace),
                       .vdd_v = (float)setup->vdd_uv / 1e6F,
                       .least_duration_ps = max64(LEAST_DURATION_PS, LEAST_SAMPLES * sample_ps)};
    for (input_id input = 0; input < LOGIC_INPUTS; input++) {
        const wire *const wire = &wiring->wires[input];
        /* An inverted channel was probed before an inverter, so it is not the pin's voltage. */
        if (is_analog(wire, trace) && !wire->inverted) {
            self->inputs[self->input_count++] = (watched_input){
                .input = input,
                .channel = (uint32_t)wire->channel,
                .volts = NAN,
                .margin_v = LEAST_MARGIN_V +
                            survey_noise(survey, (uint32_t)wire->channel, NOISE_LIMIT_V).mean_v,
                .since_ps = {NEVER, NEVER}};
        }
    }
}

static float floor_v(const input_limits *self)
{
    return (float)self->part->family->input_rating.min_uv / 1e6F;
}

static float vdd_for(const input_limits *self, excess_kind kind)
{
    if (kind == EXCESS_PROVEN && !self->vdd_known) {
        return (float)self->part->family->vdd.max_uv / 1e6F;
    }
    return self->vdd_v;
}

static float ceiling_v(const input_limits *self, excess_kind kind)
{
    const input_rating *const rating = &self->part->family->input_rating;
    return (float)rating->max_uv / 1e6F + (rating->follows_vdd ? vdd_for(self, kind) : 0);
}

static text_line describe(const input_limits *self, const watched_input *each, excess_kind kind)
{
    const double limit_v = (double)ceiling_v(self, kind);
    const double vdd_v = (double)vdd_for(self, kind);
    text_line message =
        line_of("%s is at %.2f V, ", input_name(self->part, each->input).text, (double)each->volts);

    if (kind == EXCESS_AT_DEFAULT_VDD) {
        line_add(&message,
                 "which is over its absolute maximum of %.2f V if VDD is the default %.2f V. Give "
                 "the board's VDD with --vdd to have this checked.",
                 limit_v, vdd_v);
    } else if (each->volts < floor_v(self)) {
        line_add(&message,
                 "under its absolute minimum of %.2f V. That may destroy the chip. Check the "
                 "ground connections, and that the oscilloscope is DC coupled.",
                 (double)floor_v(self));
    } else {
        line_add(&message, "over its absolute maximum of %.2f V", limit_v);
        if (self->part->family->input_rating.follows_vdd) {
            line_add(&message, " at %s %.2f V", self->vdd_known ? "VDD" : "the highest VDD,",
                     vdd_v);
        }
        line_add(&message, ". That may destroy the chip. Use a level shifter, or check the "
                           "probe's scale.");
    }
    return message;
}

/* Records the levels that have been past a limit for long enough by `now_ps`. */
static void judge_until(input_limits *self, int64_t now_ps)
{
    for (excess_kind kind = 0; kind < EXCESS_KINDS; kind++) {
        const watched_input *first = self->inputs;
        for (size_t i = 1; i < self->input_count; i++) {
            if (self->inputs[i].since_ps[kind] < first->since_ps[kind]) {
                first = &self->inputs[i];
            }
        }
        const int64_t since_ps = first->since_ps[kind];
        if (since_ps <= now_ps - self->least_duration_ps && !self->excesses[kind].message.text[0]) {
            self->excesses[kind] = (input_excess){.began_ps = since_ps,
                                                  .certain_ps = since_ps + self->least_duration_ps,
                                                  .message = describe(self, first, kind)};
        }
    }
}

static void compare_with_limits(const input_limits *self, watched_input *each, int64_t now_ps)
{
    const float least_v = each->volts - each->margin_v;
    const bool beyond[EXCESS_KINDS] = {
        [EXCESS_PROVEN] = least_v > ceiling_v(self, EXCESS_PROVEN) ||
                          each->volts + each->margin_v < floor_v(self),
        [EXCESS_AT_DEFAULT_VDD] =
            !self->vdd_known && least_v > ceiling_v(self, EXCESS_AT_DEFAULT_VDD)};

    for (excess_kind kind = 0; kind < EXCESS_KINDS; kind++) {
        each->since_ps[kind] = beyond[kind] ? min64(each->since_ps[kind], now_ps) : NEVER;
    }
}

static void take_change(input_limits *self, const trace_change *change)
{
    const bool is_vdd = (int32_t)change->channel == self->vdd_channel && !isnan(change->value);

    if (is_vdd) {
        self->vdd_v = fmaxf(change->value, 0);
    }
    for (watched_input *each = self->inputs; each < self->inputs + self->input_count; each++) {
        if (each->channel == change->channel) {
            each->volts = change->value;
        }
        if (each->channel == change->channel || is_vdd) {
            compare_with_limits(self, each, change->time_ps);
        }
    }
}

void input_limits_follow(input_limits *self, const trace_change *changes, size_t count,
                         int64_t reached_ps)
{
    if (self->input_count == 0) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || changes[i].time_ps != changes[i - 1].time_ps) {
            judge_until(self, changes[i].time_ps);
        }
        take_change(self, &changes[i]);
    }
    judge_until(self, reached_ps);
}
