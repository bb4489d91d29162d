/* Firmware for the parts on SCE. */
#include "tests/faults/firmware.h"
#include "tests/faults/frames.h"

typedef struct {
    sent_list *list;
    case_plan *plan;
    case_glass *glass;
    frame_settings settings;

    /* These are the habits of the firmware. */
    bool sends_in_reverse, sends_only_changes;
    unsigned frames_left_out;          /* It has a bit for each. */
    int bytes_left_out, bits_left_out; /* A short frame lacks these at its start. */

    /* These are its bugs. */
    int segment_offset;
    bool swaps_all_bytes;

    frame_bits sent[MOST_FRAMES];
} sce_firmware;

static bool is_for(const sce_firmware *self, target_family family)
{
    return self->plan->chip->family == family;
}

/* ---- Frames ---- */

static void swap_byte_pairs(frame_bits *frame, int first, int end)
{
    for (int low = first; low + 1 < end; low += 2) {
        const uint8_t byte = frame->bytes[low];
        frame->bytes[low] = frame->bytes[low + 1];
        frame->bytes[low + 1] = byte;
    }
}

static void swap_nibbles(frame_bits *frame)
{
    for (int i = 0; i < frame->display_count / 8; i++) {
        frame->bytes[i] = (uint8_t)(frame->bytes[i] << 4 | frame->bytes[i] >> 4);
    }
}

static frame_bits frame_to_send(const sce_firmware *self, int index)
{
    const int offset = self->segment_offset;
    pixel_set picture = self->glass->picture;

    for (int common = 0; common < MAX_COMMONS; common++) {
        const segment_set row = picture.rows[common];
        picture.rows[common] = offset >= 0 ? row << offset : row >> -offset;
    }
    frame_bits frame = build_frame(self->plan->chip, index, &self->settings, &picture);
    if (plan_has(self->plan, BUG_NIBBLE_SWAP)) {
        swap_nibbles(&frame);
    }
    if (plan_has(self->plan, BUG_BYTE_SWAP)) {
        const int bit_count = self->swaps_all_bytes ? frame.bit_count : frame.display_count;
        swap_byte_pairs(&frame, self->bytes_left_out, bit_count / 8);
    }
    return frame;
}

/* The device code goes out LSB first. */
static void send_frame(sce_firmware *self, const frame_bits *frame)
{
    sent_add(self->list, reversed_byte((uint8_t)self->plan->chip->device_code));
    for (int i = self->bytes_left_out; i < frame->bit_count / 8; i++) {
        sent_add(self->list, frame->bytes[i]);
    }
    sent_current(self->list)->bits_left_out = self->bits_left_out;
    sent_current(self->list)->end_matters = true;
    sent_end(self->list);
}

static void send_frames(sce_firmware *self, bool only_changes)
{
    const int count = frame_count(self->plan->chip);

    for (int i = 0; i < count; i++) {
        const int index = self->sends_in_reverse ? count - 1 - i : i;
        const frame_bits frame = frame_to_send(self, index);
        const bool has_changed =
            memcmp(frame.bytes, self->sent[index].bytes, sizeof frame.bytes) != 0;

        if (!bit(self->frames_left_out, index) && (has_changed || !only_changes)) {
            send_frame(self, &frame);
            self->sent[index] = frame;
        }
    }
}

/* ---- Choices ---- */

/* The built-in panels have a backlight on P1. */
static void choose_rohm_settings(sce_firmware *self)
{
    case_plan *const plan = self->plan;
    frame_settings *const settings = &self->settings;

    settings->key_mode = self->glass->is_builtin ? 3 : 7;
    settings->ports = self->glass->is_builtin || plan_one_in(plan, 3) ? 1 : 0;
    settings->frame_rate = plan_number(plan, 0, is_for(self, TARGET_BU91510) ? 7 : 40);
    if (settings->ports > 0) {
        settings->pwm_rate = plan_number(plan, 0, 15);
        settings->pwm_width = plan_number(plan, 1, 63);
    }
}

/* The last two segments of the parts with keys are key lines, unless K0 is set. */
static void choose_relative_settings(sce_firmware *self)
{
    case_plan *const plan = self->plan;
    frame_settings *const settings = &self->settings;
    const bool needs_key_lines = self->glass->last_segment + 2 > plan->chip->last_segment;

    settings->key_mode =
        needs_key_lines ? 2 : plan_number(plan, 0, self->glass->is_builtin ? 0 : 3);
    settings->ports = plan_one_in(plan, 3);
    settings->has_half_bias = plan_one_in(plan, 3);
    settings->ignored_bit = plan_one_in(plan, 4);
}

static bool frame_reaches_glass(const sce_firmware *self, int index)
{
    const frame_bits frame =
        build_frame(self->plan->chip, index, &self->settings, &self->glass->device.panel.pixels);

    for (int i = 0; i < frame.display_count; i++) {
        if (bit(frame.bytes[i / 8], 7 - i % 8)) {
            return true;
        }
    }
    return false;
}

/* LC75823 takes short frames, and LC75824 needs only DD=00 and the frames that its glass uses.
 * Without a panel, nothing tells that from RAM that is left unwritten by mistake. Firmware for the
 * wrong part has none, and no capture could tell its short frames from those of an unknown part. */
static void leave_out_unused_data(sce_firmware *self)
{
    case_plan *const plan = self->plan;

    if (is_for(self, TARGET_LC75823) && plan_one_in(plan, 2)) {
        const int first_segment = self->glass->first_segment + (int)min64(self->segment_offset, 0);
        self->bytes_left_out = 3 * first_segment / 8;
        if (!plan->bugs && plan_one_in(plan, 2)) {
            self->bits_left_out = 3 * first_segment % 8;
        }
        PLAN_DESCRIBE(plan, "%d bits short", 8 * self->bytes_left_out + self->bits_left_out);
    }
    if (is_for(self, TARGET_LC75824) && plan_one_in(plan, 2)) {
        for (int index = 1; index < MOST_FRAMES; index++) {
            self->frames_left_out |= (unsigned)!frame_reaches_glass(self, index) << index;
        }
        PLAN_DESCRIBE(plan, "only the frames in use");
    }
}

static void forget_data(sce_firmware *self)
{
    case_plan *const plan = self->plan;
    const int last = is_relative(plan->chip) ? frame_count(plan->chip) - 1 : 2;

    if (is_for(self, TARGET_LC75823)) {
        self->bytes_left_out = plan_number(plan, 1, 16);
        PLAN_DESCRIBE(plan, "%d bytes short", self->bytes_left_out);
    } else {
        const int index = plan_number(plan, 1, last);
        self->frames_left_out = 1U << index;
        PLAN_DESCRIBE(plan, "never frame %d", index);
    }
}

static void choose_habits(sce_firmware *self)
{
    case_plan *const plan = self->plan;

    self->sends_in_reverse = plan_one_in(plan, 3);
    self->sends_only_changes = plan_one_in(plan, 2);
    PLAN_DESCRIBE(plan, "%s frames%s", self->sends_only_changes ? "changed" : "all",
                  self->sends_in_reverse ? " in reverse" : "");
    if (plan_has(plan, BUG_RAM_NOT_CLEARED)) {
        forget_data(self);
    } else if (plan->has_panel) {
        leave_out_unused_data(self);
    }
}

/* Only a frame with an even number of bytes can be sent as words. */
static void choose_misplacement(sce_firmware *self)
{
    static const int distances[] = {1, 1, 1, 2, 2, 3, 4};
    case_plan *const plan = self->plan;

    if (plan_has(plan, BUG_BYTE_SWAP)) {
        const int length = frame_to_send(self, 0).bit_count;
        self->swaps_all_bytes = length % 16 == 0 && plan_one_in(plan, 2);
        PLAN_DESCRIBE(plan, "%s in words", self->swaps_all_bytes ? "all bytes" : "only data");
    }
    if (plan_has(plan, BUG_ADDRESS_OFFSET)) {
        const int distance = PLAN_PICK(plan, distances);
        const bool is_lower = distance <= self->glass->first_segment && plan_one_in(plan, 2);
        self->segment_offset = is_lower ? -distance : distance;
        PLAN_DESCRIBE(plan, "segments %+d", self->segment_offset);
    }
}

/* ---- What no capture could show ---- */

static pixel_set picture_sent(const sce_firmware *self)
{
    pixel_set picture = {0};

    for (const frame_bits *frame = self->sent; frame < self->sent + MOST_FRAMES; frame++) {
        for (int i = 0; i < frame->display_count; i++) {
            if (bit(frame->bytes[i / 8], 7 - i % 8)) {
                pixel_add(&picture,
                          pixel_of_display_bit(self->plan->chip, frame->first_display + i));
            }
        }
    }
    return picture;
}

static unsigned count_lit(const pixel_set *picture)
{
    unsigned count = 0;

    for (int common = 0; common < MAX_COMMONS; common++) {
        count += count_segments(picture->rows[common]);
    }
    return count;
}

/* As on the CSB bus, misplaced data must have four characters to spoil, and must spoil one. Data
 * that is moved out of the frames is in no capture, so the text cannot be restored. */
static void exclude_if_readable(sce_firmware *self)
{
    const pixel_set picture = picture_sent(self);
    const text_line text = case_glass_text(self->glass, &picture);

    PLAN_DESCRIBE(self->plan, "shows \"%s\"", text.text);
    self->plan->is_excluded |= case_glass_characters(self->glass) < 4 || !strchr(text.text, '?') ||
                               count_lit(&picture) != count_lit(&self->glass->picture);
}

/* LC75853N's frames are those of LC75854 firmware that forgets DD=11, unless they set bit 41 or 42
 * of a later frame. LC75854 has no display bits there. */
static void exclude_if_lc75854_fits(sce_firmware *self)
{
    bool differs = false;

    for (int i = 0; i < self->list->count; i++) {
        const uint8_t *const payload = self->list->transfers[i].bytes + 1;
        differs |= (payload[6] & 0x03) != 0 && (payload[5] & 0xC0) != 0;
    }
    self->plan->is_excluded |= !differs;
}

/* ---- The program ---- */

/* The first frame turns the display on, and unwritten RAM may be on show for only 10 ms. So slow
 * firmware sends that frame last, or writes all the frames with the display off first. */
static void prepare_ram(sce_firmware *self)
{
    const bool is_optional = self->sends_in_reverse || self->plan->bit_ns <= 2000 ||
                             awaits_all_frames(self->plan->chip) || is_for(self, TARGET_LC75823);

    if (!is_optional || plan_one_in(self->plan, 3)) {
        send_frames(self, false);
    }
}

static void run_program(sce_firmware *self)
{
    case_plan *const plan = self->plan;

    if (!plan->starts_mid_run) {
        prepare_ram(self);
    }
    self->settings.is_on = !plan_has(plan, BUG_NEVER_ON);
    case_glass_draw(self->glass, plan);
    send_frames(self, false);
    self->list->setup_count = plan->starts_mid_run ? 0 : self->list->count;

    for (int left = sent_choose_updates(plan); left > 0; left--) {
        sent_pause(self->list, plan);
        case_glass_draw(self->glass, plan);
        send_frames(self, self->sends_only_changes);
    }
}

void write_sce_firmware(sent_list *list, case_plan *plan, case_glass *glass)
{
    sce_firmware self = {.list = list, .plan = plan, .glass = glass};

    if (is_relative(plan->chip)) {
        choose_relative_settings(&self);
    } else {
        choose_rohm_settings(&self);
    }
    choose_misplacement(&self);
    choose_habits(&self);
    run_program(&self);

    if (plan->bugs & MISPLACING_BUGS) {
        exclude_if_readable(&self);
    }
    if (is_for(&self, TARGET_LC75853N) && plan->fitted->family == TARGET_LC75854) {
        exclude_if_lc75854_fits(&self);
    }
}
