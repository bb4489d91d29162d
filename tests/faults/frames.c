/* BU91510 and BU97601 run at 1/4 duty. The Sanyo frames follow the fact sheets, not the models. */
#include "tests/faults/frames.h"

typedef void control_writer(frame_bits *frame, const frame_settings *settings, int index);

static void add_field(frame_bits *frame, int value, int width)
{
    for (int i = width - 1; i >= 0; i--) {
        frame->bytes[frame->bit_count / 8] |= bit(value, i) << (7 - frame->bit_count % 8);
        frame->bit_count++;
    }
}

static void pad_to(frame_bits *frame, int bit_count)
{
    frame->bit_count = bit_count;
}

static void add_bu91510_control(frame_bits *frame, const frame_settings *settings, int index)
{
    if (index == 0) {
        add_field(frame, 0, 3);
        add_field(frame, settings->ports, 3);
        add_field(frame, 0, 2); /* DR and DT */
        add_field(frame, settings->frame_rate, 3);
        add_field(frame, 0, 1);                       /* OC */
        add_field(frame, settings->is_on ? 0 : 3, 2); /* SC and BU */
    } else if (index == 1) {
        add_field(frame, 0, 4 + 6); /* The padding and PG */
        add_field(frame, settings->pwm_rate, 4);
    } else if (index == 2) {
        add_field(frame, settings->pwm_width, 6);
    }
    pad_to(frame, 70);
    add_field(frame, index, 2); /* DD */
}

static void add_bu97601_control(frame_bits *frame, const frame_settings *settings, int index)
{
    if (index == 0) {
        add_field(frame, 0, 10);
        add_field(frame, settings->key_mode, 3);
        add_field(frame, settings->ports, 5);
        add_field(frame, 0, 2); /* FL and DR */
        add_field(frame, 3, 2); /* DT */
        add_field(frame, settings->frame_rate, 7);
        add_field(frame, 0, 1);                        /* OC */
        add_field(frame, settings->is_on ? 0 : 15, 4); /* SC and BU */
    } else if (index == 1) {
        add_field(frame, 0, 4 + 6 + 16); /* The padding, PG and EP */
        add_field(frame, settings->pwm_rate, 4);
    } else if (index == 2) {
        add_field(frame, 0, 7);
        add_field(frame, 4 * settings->pwm_width, 9);
    }
    pad_to(frame, 70);
    add_field(frame, index, 2); /* DD */
}

/* LC75853N has the same. */
static void add_lc75854_control(frame_bits *frame, const frame_settings *settings, int index)
{
    if (index == 0) {
        pad_to(frame, 46);
        add_field(frame, settings->is_on ? 0 : 3, 2); /* S0 and S1 */
        add_field(frame, settings->key_mode, 2);
        add_field(frame, settings->ports, 2);
        add_field(frame, !settings->is_on, 1); /* SC */
        add_field(frame, settings->has_half_bias, 1);
    }
    pad_to(frame, 54);
    add_field(frame, index, 2); /* DD */
}

static void add_lc75823_control(frame_bits *frame, const frame_settings *settings, int index)
{
    (void)index;
    add_field(frame, !settings->has_half_bias, 1);
    add_field(frame, settings->is_on ? 0 : 3, 2); /* SC and BU */
    add_field(frame, settings->ignored_bit, 1);
}

static void add_lc75824_control(frame_bits *frame, const frame_settings *settings, int index)
{
    if (index == 0) {
        add_field(frame, 0, 2 + 1); /* The padding and CU */
        add_field(frame, settings->ports, 4);
        add_field(frame, settings->has_half_bias, 1);
        add_field(frame, settings->is_on ? 0 : 3, 2); /* SC and BU */
    }
    pad_to(frame, 62);
    add_field(frame, index, 2); /* DD */
}

static void add_user_part_control(frame_bits *frame, const frame_settings *settings, int index)
{
    if (index == 0) {
        add_field(frame, 0, 2);
        add_field(frame, settings->ports, 2);
        add_field(frame, settings->has_half_bias, 1);
        add_field(frame, settings->is_on ? 0 : 3, 2); /* SC and BU */
    }
    pad_to(frame, 55);
    add_field(frame, index, 1); /* DD */
}

static const struct {
    control_writer *add_control;
    int count;
    int last_display[MOST_FRAMES];
} formats[TARGET_COUNT] = {
    [TARGET_BU91510] = {add_bu91510_control, 4, {56, 112, 164, 216}},
    [TARGET_BU97601] = {add_bu97601_control, 4, {36, 72, 108, 148}},
    [TARGET_LC75853N] = {add_lc75854_control, 3, {42, 84, 126}},
    [TARGET_LC75854] = {add_lc75854_control, 4, {44, 84, 124, 164}},
    [TARGET_LC75823] = {add_lc75823_control, 1, {156}},
    [TARGET_LC75824] = {add_lc75824_control, 4, {52, 104, 156, 204}},
    [TARGET_USER_PART] = {add_user_part_control, 2, {48, 96}},
};

int frame_count(const target_chip *chip)
{
    return formats[chip->family].count;
}

/* On LC75823, a pin's first bit is on the last common. */
pixel_id pixel_of_display_bit(const target_chip *chip, int number)
{
    const int place = (number - 1) % chip->commons;

    return pixel_at((number - 1) / chip->commons,
                    chip->family == TARGET_LC75823 ? chip->commons - 1 - place : place);
}

frame_bits build_frame(const target_chip *chip, int index, const frame_settings *settings,
                       const pixel_set *picture)
{
    const int *const last_display = formats[chip->family].last_display;
    frame_bits frame = {.first_display = index == 0 ? 1 : last_display[index - 1] + 1};

    for (int number = frame.first_display; number <= last_display[index]; number++) {
        add_field(&frame, pixel_in(picture, pixel_of_display_bit(chip, number)), 1);
    }
    frame.display_count = frame.bit_count;
    formats[chip->family].add_control(&frame, settings, index);
    return frame;
}
