/* The LCD drive: display RAM, blink, and the multiplexed bias waveform. It counts in clock ticks.
 *
 * A frame scans the commons once. Line inversion gives each common both polarities in turn; frame
 * inversion flips the polarity from frame to frame. The place in a frame is computed from the tick,
 * so any stretch of time costs the same. */
#ifndef MODELS_BLOCKS_DRIVE_H
#define MODELS_BLOCKS_DRIVE_H

#include <assert.h>

#include "sim/chip.h"

typedef struct {
    uint16_t clocks_per_frame; /* 0: stopped */
    uint8_t commons;           /* 1 is static drive */
    uint8_t bias;              /* 3 for 1/3 bias, 1 for static drive */
    bool frame_inversion;
    bool high_first;  /* the selected common begins at the top rail, not at the bottom */
    bool off_at_rail; /* at 1/2 bias, a dark segment takes the far rail, not the middle */
    uint8_t copies[MAX_COMMONS]; /* the common whose waveform each COM pin carries */
} drive_setting;

typedef enum { SHOW_RAM, SHOW_ALL_ON, SHOW_ALL_OFF } drive_override;

/* A bit for each pixel. One that was never written is not known, and reads 0. */
typedef struct {
    pixel_set value, known;
} pixel_ram;

/* One common's pixels. */
typedef struct {
    segment_set on, unknown;
} drive_row;

typedef struct {
    pixel_ram ram;
    pixel_ram blinks;
    drive_override override;
    int64_t blink_clocks; /* a whole period, or 0 */
    int64_t blink_tick;   /* where a visible half begins */

    drive_setting active, next;
    bool pending;       /* `next` takes over at the end of this frame */
    int64_t start_tick; /* where this frame began */
    bool odd_frame;
    uint8_t step;
    int64_t step_end_tick;
    int64_t slot_tick; /* where `row` was taken */
    drive_row row;
} lcd_drive;

static inline bool drive_running(const lcd_drive *drive)
{
    return drive->active.clocks_per_frame != 0;
}

enum { NIBBLE_BITS = 4 };

/* The first bit of a nibble, its MSB, is the first common's (BU9795, page 7; BU97981, "Write
 * Display Data and Transfer Method"). */
static inline void ram_write_nibble(pixel_ram *ram, unsigned segment, uint8_t nibble)
{
    assert(segment < MAX_SEGMENTS);

    const segment_set place = segment_bit(segment);
    for (unsigned common = 0; common < NIBBLE_BITS; common++) {
        segment_set *const row = &ram->value.rows[common];
        *row = (*row & ~place) | place * bit(nibble, 3 - common);
        ram->known.rows[common] |= place;
    }
}

/* The next address for auto-increment, among `count`. */
static inline uint8_t ram_next_address(uint8_t address, unsigned count)
{
    assert(address < count);
    return address + 1U == count ? 0 : address + 1;
}

/* Takes effect at the end of the frame, or on the next tick if the drive is stopped. The datasheets
 * say so of display off (BU9795, page 9; BU97981, MODESET). [assumed] So does every other setting.
 */
void drive_set(lcd_drive *drive, int64_t tick, const drive_setting *setting);
void drive_halt(lcd_drive *drive); /* at once */

/* A new period starts its visible half on the next tick. Repeating one changes nothing. */
void drive_set_blink(lcd_drive *drive, int64_t tick, int64_t clocks);

/* Returns true if a new setting took effect. */
bool drive_advance(lcd_drive *drive, int64_t tick);
int64_t drive_next_tick(const lcd_drive *drive, change_detail detail);

bool drive_is_dark(const lcd_drive *drive, int64_t tick);

/* What a common shows in the visible or the dark half of a blink. */
drive_row drive_row_of(const lcd_drive *drive, unsigned common, bool dark);

/* The levels of a running drive, in steps of 1/bias of the span above the bottom rail. */
typedef struct {
    unsigned selected_common;
    uint8_t com_selected, com_other, seg_on, seg_off;
} drive_levels;

drive_levels drive_levels_now(const lcd_drive *drive);

/* A pixel's RMS voltage over the span, in the visible half of a blink. The drive must be running.
 */
double drive_rms(const lcd_drive *drive, pixel_id pixel);

#endif
