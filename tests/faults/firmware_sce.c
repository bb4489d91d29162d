/* Firmware for BU91510 and BU97601 at 1/4 duty. `segsim layout PART` shows the frames. */
#include "tests/faults/firmware.h"

enum { FRAMES = 4, FRAME_BYTES = 9 };

typedef struct {
    uint8_t bytes[FRAME_BYTES];
    int bit_count;
} frame_bits;

typedef struct {
    sent_list *list;
    case_plan *plan;
    case_glass *glass;
    bool is_bu91510;

    /* These are the habits of the firmware. */
    bool sends_in_reverse, sends_only_changes;
    int frame_left_out; /* It is -1 in firmware that sends them all. */

    /* These are its settings. */
    bool is_on;
    int ports, frame_rate, pwm_rate, pwm_width;

    frame_bits sent[FRAMES];
} sce_firmware;

static void add_field(frame_bits *frame, int value, int width)
{
    for (int i = width - 1; i >= 0; i--) {
        frame->bytes[frame->bit_count / 8] |= bit(value, i) << (7 - frame->bit_count % 8);
        frame->bit_count++;
    }
}

/* Adds the display bits from D`first` to D`last`. */
static void add_display(frame_bits *frame, const sce_firmware *self, int first, int last)
{
    for (int number = first; number <= last; number++) {
        add_field(frame,
                  pixel_in(&self->glass->picture, pixel_at((number - 1) / 4, (number - 1) % 4)), 1);
    }
}

static void fill_bu91510_frame(frame_bits *frame, const sce_firmware *self, int index)
{
    if (index == 0) {
        add_display(frame, self, 1, 56);
        add_field(frame, 0, 3);
        add_field(frame, self->ports, 3);
        add_field(frame, 0, 2); /* DR and DT */
        add_field(frame, self->frame_rate, 3);
        add_field(frame, 0, 1);                   /* OC */
        add_field(frame, self->is_on ? 0 : 3, 2); /* SC and BU */
    } else if (index == 1) {
        add_display(frame, self, 57, 112);
        add_field(frame, 0, 4 + 6); /* The padding and PG */
        add_field(frame, self->pwm_rate, 4);
    } else if (index == 2) {
        add_display(frame, self, 113, 164);
        add_field(frame, self->pwm_width, 6);
        add_field(frame, 0, 2 * 6); /* W2 and W3 */
    } else {
        add_display(frame, self, 165, 216);
        add_field(frame, 0, 3 * 6); /* W4 to W6 */
    }
}

static void fill_bu97601_frame(frame_bits *frame, const sce_firmware *self, int index)
{
    if (index == 0) {
        add_display(frame, self, 1, 36);
        add_field(frame, 0, 10);
        add_field(frame, self->glass->is_builtin ? 3 : 7, 3); /* KM */
        add_field(frame, self->ports, 5);
        add_field(frame, 0, 2); /* FL and DR */
        add_field(frame, 3, 2); /* DT */
        add_field(frame, self->frame_rate, 7);
        add_field(frame, 0, 1);                    /* OC */
        add_field(frame, self->is_on ? 0 : 15, 4); /* SC and BU */
    } else if (index == 1) {
        add_display(frame, self, 37, 72);
        add_field(frame, 0, 4 + 6 + 16); /* The padding, PG and EP */
        add_field(frame, self->pwm_rate, 4);
        add_field(frame, 0, 4); /* CT */
    } else if (index == 2) {
        add_display(frame, self, 73, 108);
        add_field(frame, 0, 7);
        add_field(frame, 4 * self->pwm_width, 9);
        add_field(frame, 0, 2 * 9); /* W2 and W3 */
    } else {
        add_display(frame, self, 109, 148);
        add_field(frame, 0, 3 + 3 * 9); /* The padding, and W4 to W6 */
    }
}

static frame_bits build_frame(const sce_firmware *self, int index)
{
    frame_bits frame = {0};

    if (self->is_bu91510) {
        fill_bu91510_frame(&frame, self, index);
    } else {
        fill_bu97601_frame(&frame, self, index);
    }
    add_field(&frame, index, 2); /* DD */
    return frame;
}

/* The device code goes out LSB first. */
static void send_frame(sce_firmware *self, const frame_bits *frame)
{
    sent_add(self->list, reversed_byte(self->is_bu91510 ? 0x41 : 0x46));
    for (int i = 0; i < FRAME_BYTES; i++) {
        sent_add(self->list, frame->bytes[i]);
    }
    sent_current(self->list)->end_matters = true;
    sent_end(self->list);
}

static void send_frames(sce_firmware *self, bool only_changes)
{
    for (int i = 0; i < FRAMES; i++) {
        const int index = self->sends_in_reverse ? FRAMES - 1 - i : i;
        const frame_bits frame = build_frame(self, index);
        const bool has_changed = memcmp(frame.bytes, self->sent[index].bytes, FRAME_BYTES) != 0;

        if (index != self->frame_left_out && (has_changed || !only_changes)) {
            send_frame(self, &frame);
            self->sent[index] = frame;
        }
    }
}

/* The built-in panels have a backlight on P1. */
static void choose_settings(sce_firmware *self)
{
    case_plan *const plan = self->plan;

    self->ports = self->glass->is_builtin || plan_one_in(plan, 3) ? 1 : 0;
    self->frame_rate = plan_number(plan, 0, self->is_bu91510 ? 7 : 40);
    if (self->ports > 0) {
        self->pwm_rate = plan_number(plan, 0, 15);
        self->pwm_width = plan_number(plan, 1, 63);
    }
}

static void choose_habits(sce_firmware *self)
{
    case_plan *const plan = self->plan;

    self->sends_in_reverse = plan_one_in(plan, 3);
    self->sends_only_changes = plan_one_in(plan, 2);
    self->frame_left_out = plan_has(plan, BUG_RAM_NOT_CLEARED) ? plan_number(plan, 1, 2) : -1;
    PLAN_DESCRIBE(plan, "%s frames%s", self->sends_only_changes ? "changed" : "all",
                  self->sends_in_reverse ? " in reverse" : "");
}

/* The first frame turns the display on, and unwritten RAM may be on show for only 10 ms. So slow
 * firmware sends that frame last, or writes all the frames with the display off first. */
static void prepare_ram(sce_firmware *self)
{
    const bool is_optional = self->sends_in_reverse || self->plan->bit_ns <= 2000;

    if (!is_optional || plan_one_in(self->plan, 3)) {
        send_frames(self, false);
    }
}

void write_sce_firmware(sent_list *list, case_plan *plan, case_glass *glass)
{
    sce_firmware self = {.list = list, .plan = plan, .glass = glass};

    self.is_bu91510 = plan->chip->family == TARGET_BU91510;
    choose_settings(&self);
    choose_habits(&self);

    if (!plan->starts_mid_run) {
        prepare_ram(&self);
    }
    self.is_on = !plan_has(plan, BUG_NEVER_ON);
    case_glass_draw(glass, plan);
    send_frames(&self, false);
    list->setup_count = plan->starts_mid_run ? 0 : list->count;

    for (int left = sent_choose_updates(plan); left > 0; left--) {
        sent_pause(list, plan);
        case_glass_draw(glass, plan);
        send_frames(&self, self.sends_only_changes);
    }
}
