#include "models/blocks/drive.h"

#include <assert.h>
#include <math.h>
#include <string.h>

static unsigned steps_per_slot(const drive_setting *setting)
{
    return setting->frame_inversion ? 1 : 2;
}

/* [assumed] Steps that do not divide the frame start on the tick at or before their place. */
static int64_t step_offset(const drive_setting *setting, unsigned step)
{
    return step * setting->clocks_per_frame / (setting->commons * steps_per_slot(setting));
}

static bool same_setting(const drive_setting *a, const drive_setting *b)
{
    return a->clocks_per_frame == b->clocks_per_frame &&
           (a->clocks_per_frame == 0 || (a->commons == b->commons && a->bias == b->bias &&
                                         a->frame_inversion == b->frame_inversion));
}

void drive_set(lcd_drive *drive, int64_t tick, const drive_setting *setting)
{
    assert(setting->commons >= 1 && setting->commons <= MAX_COMMONS);
    assert(setting->bias >= 1 && setting->bias <= 4);
    for (unsigned common = 0; common < MAX_COMMONS; common++) {
        assert(setting->copies[common] < setting->commons);
    }
    drive->next = *setting;
    drive->pending = !same_setting(&drive->active, setting);
    if (!drive_running(drive)) {
        drive->start_tick = drive->step_end_tick = tick + 1;
    }
}

void drive_halt(lcd_drive *drive)
{
    drive->active.clocks_per_frame = drive->next.clocks_per_frame = 0;
    drive->pending = false;
}

void drive_set_blink(lcd_drive *drive, int64_t tick, int64_t clocks)
{
    assert(clocks >= 0);
    if (clocks != drive->blink_clocks) {
        drive->blink_clocks = clocks;
        drive->blink_tick = tick + 1;
    }
}

/* [assumed] The visible half comes first. */
bool drive_is_dark(const lcd_drive *drive, int64_t tick)
{
    return drive->blink_clocks != 0 &&
           (tick - drive->blink_tick) % drive->blink_clocks >= drive->blink_clocks / 2;
}

drive_row drive_row_of(const lcd_drive *drive, unsigned common, bool dark)
{
    assert(common < MAX_COMMONS);

    drive_row row = {.on = drive->override == SHOW_ALL_ON ? ALL_SEGMENTS : 0};
    if (drive->override == SHOW_RAM) {
        row = (drive_row){.on = drive->ram.value.rows[common],
                          .unknown = ~drive->ram.known.rows[common]};
    }
    if (dark) {
        const segment_set blinks = drive->blinks.value.rows[common];
        const segment_set may_blink = ~drive->blinks.known.rows[common];
        row.unknown = (row.unknown | (row.on & may_blink)) & ~blinks;
        row.on &= ~blinks & ~may_blink;
    }
    return row;
}

/* [assumed] Drive starts at the first common, in the first polarity, with a blink's visible half.
 */
static void take_next_setting(lcd_drive *drive)
{
    const bool starting = !drive_running(drive);

    drive->start_tick += drive->active.clocks_per_frame;
    drive->odd_frame = !starting && drive->active.frame_inversion && !drive->odd_frame;
    if (starting) {
        drive->blink_tick = drive->start_tick;
    }
    drive->active = drive->next;
    drive->pending = false;
}

/* [assumed] A common's data is taken at the start of its slot. Whoever changes the data first
 * brings the drive up to date, so it is still as it was on that tick. */
static void find_step(lcd_drive *drive, int64_t tick)
{
    assert(drive_running(drive) && tick >= drive->start_tick);

    const drive_setting *const setting = &drive->active;
    const int64_t frames = (tick - drive->start_tick) / setting->clocks_per_frame;
    const unsigned per_slot = steps_per_slot(setting);
    const unsigned steps = setting->commons * per_slot;

    drive->start_tick += frames * setting->clocks_per_frame;
    if (frames % 2 != 0) {
        drive->odd_frame = !drive->odd_frame;
    }
    drive->step =
        (uint8_t)(((tick - drive->start_tick + 1) * steps - 1) / setting->clocks_per_frame);
    drive->step_end_tick = drive->start_tick + step_offset(setting, drive->step + 1U);

    const unsigned common = drive->step / per_slot;
    const int64_t slot_tick = drive->start_tick + step_offset(setting, common * per_slot);
    if (slot_tick != drive->slot_tick) {
        drive->slot_tick = slot_tick;
        drive->row = drive_row_of(drive, common, drive_is_dark(drive, slot_tick));
    }
}

bool drive_advance(lcd_drive *drive, int64_t tick)
{
    if (tick < drive->step_end_tick) {
        return false;
    }
    const bool changes = tick >= drive_next_tick(drive, DETAIL_STATE);
    if (changes) {
        take_next_setting(drive);
    }
    if (drive_running(drive)) {
        find_step(drive, tick);
    }
    return changes;
}

int64_t drive_next_tick(const lcd_drive *drive, change_detail detail)
{
    if (detail >= DETAIL_LCD && drive_running(drive)) {
        return drive->step_end_tick;
    }
    return drive->pending ? drive->start_tick + drive->active.clocks_per_frame : NEVER;
}

/* [sibling] The levels are those of the BU9795A datasheet, Rev.003, figures 24 to 27. [assumed] The
 * other parts, duties and biases follow the same scheme. */
static drive_levels low_polarity(const drive_setting *setting)
{
    uint8_t seg_off = setting->bias == 2 && !setting->off_at_rail ? 1 : 0;

    if (setting->bias > 2) {
        seg_off = setting->bias - 2;
    }
    return (drive_levels){
        .com_other = setting->bias - 1, .seg_on = setting->bias, .seg_off = seg_off};
}

drive_levels drive_levels_now(const lcd_drive *drive)
{
    const drive_setting *const setting = &drive->active;
    const bool second_polarity = setting->frame_inversion ? drive->odd_frame : bit(drive->step, 0);
    drive_levels levels = low_polarity(setting);

    if (second_polarity != setting->high_first) {
        levels.com_selected = setting->bias - levels.com_selected;
        levels.com_other = setting->bias - levels.com_other;
        levels.seg_on = setting->bias - levels.seg_on;
        levels.seg_off = setting->bias - levels.seg_off;
    }
    levels.selected_common = drive->step / steps_per_slot(setting);
    return levels;
}

double drive_rms(const lcd_drive *drive, pixel_id pixel)
{
    assert(drive_running(drive));

    const drive_setting *const setting = &drive->active;
    const drive_levels levels = low_polarity(setting);
    int squares = 0;

    for (unsigned slot = 0; slot < setting->commons; slot++) {
        const bool on = segment_in(drive_row_of(drive, slot, false).on, pixel_segment(pixel));
        const bool selected = setting->copies[pixel_common(pixel)] == slot;
        const int across = (on ? levels.seg_on : levels.seg_off) -
                           (selected ? levels.com_selected : levels.com_other);
        squares += across * across;
    }
    return sqrt((double)squares / setting->commons) / setting->bias;
}
