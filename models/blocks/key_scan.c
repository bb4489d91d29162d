#include "models/blocks/key_scan.h"

#include <assert.h>

/* "Key scan timing", figure 17: a pass takes 4,640 clocks, and SDO falls 9,904 clocks after the
 * start. [assumed] A pass is five equal pulses, each sampled at its end. */
enum { PULSE_CLOCKS = 928, PULSES = 2 * KEY_LINES, REQUEST_CLOCKS = 9904 };

/* The closed keys of one line, with KI1 as bit 0 ("Output Data" 1). */
static uint8_t closed_on(const key_matrix *matrix, unsigned line)
{
    return bit(matrix->lines, line)
               ? bits(matrix->closed, KEY_COLUMNS * line + 3, KEY_COLUMNS * line)
               : 0;
}

/* The KI inputs that a high line reaches. With no diodes, current also runs back through a closed
 * key, overrides that line's weak low level, and goes on through its other keys ("Multiple Key
 * Presses"). */
static uint8_t columns_reached(const key_matrix *matrix, unsigned line)
{
    uint8_t columns = bit(matrix->standby, line) ? closed_on(matrix, line) : 0;

    for (unsigned round = 0; !matrix->diodes && round < KEY_COLUMNS; round++) {
        for (unsigned other = 0; other < KEY_LINES; other++) {
            if ((closed_on(matrix, other) & columns) != 0) {
                columns |= closed_on(matrix, other);
            }
        }
    }
    return columns;
}

static uint32_t keys_seen(const key_matrix *matrix)
{
    uint32_t keys = 0;
    for (unsigned line = 0; line < KEY_LINES; line++) {
        keys |= (uint32_t)columns_reached(matrix, line) << KEY_COLUMNS * line;
    }
    return keys;
}

static void scan_if_pressed(key_scan *scan, int64_t start_tick)
{
    scan->phase = keys_seen(&scan->matrix) ? SCAN_RUNNING : SCAN_IDLE;
    scan->start_tick = start_tick;
    scan->begun = false;
    scan->pulses_done = 0;
    scan->passes[0] = scan->passes[1] = 0;
    scan->woke_from_saving = scan->matrix.power_saving;
}

void key_scan_set(key_scan *scan, int64_t tick, const key_matrix *matrix)
{
    assert((matrix->standby & ~matrix->lines) == 0);
    scan->matrix = *matrix;
    if (scan->phase == SCAN_IDLE || (scan->phase == SCAN_RUNNING && matrix->standby == 0)) {
        scan_if_pressed(scan, tick + 1);
    }
}

int64_t key_scan_next_tick(const key_scan *scan)
{
    if (scan->phase != SCAN_RUNNING) {
        return NEVER;
    }
    if (!scan->begun) {
        return scan->start_tick;
    }
    return scan->start_tick +
           (scan->pulses_done < PULSES ? (scan->pulses_done + 1) * PULSE_CLOCKS : REQUEST_CLOCKS);
}

/* "Key scan timing": the passes must agree, and a press shorter than 9,904 clocks is not detected.
 * [assumed] So one of the keys must still be down. PA is the mode when the key was pressed ("Output
 * Data" 2). */
static void decide(key_scan *scan, int64_t tick)
{
    if (scan->passes[0] == scan->passes[1] && (scan->passes[0] & keys_seen(&scan->matrix)) != 0) {
        scan->phase = SCAN_REQUESTING;
        scan->data = scan->passes[0];
        scan->acknowledge = scan->woke_from_saving;
    } else {
        scan_if_pressed(scan, tick);
        scan->begun = true;
    }
}

void key_scan_advance(key_scan *scan, int64_t tick)
{
    assert(tick + 1 >= scan->start_tick); /* a scan starts on the next tick at the latest */
    if (tick < key_scan_next_tick(scan)) {
        return;
    }
    if (!scan->begun) {
        scan->begun = true;
    } else if (scan->pulses_done < PULSES) {
        const unsigned line = scan->pulses_done % KEY_LINES;
        scan->passes[scan->pulses_done / KEY_LINES] |=
            (uint32_t)columns_reached(&scan->matrix, line) << KEY_COLUMNS * line;
        scan->pulses_done++;
    } else {
        decide(scan, tick);
    }
}

void key_scan_finish_read(key_scan *scan, int64_t tick)
{
    if (scan->phase == SCAN_REQUESTING) {
        scan_if_pressed(scan, tick + 1);
    }
}

uint8_t key_scan_high_lines(const key_scan *scan)
{
    const bool pulsing = scan->phase == SCAN_RUNNING && scan->begun && scan->pulses_done < PULSES;
    return scan->matrix.standby & (uint8_t)(pulsing ? 1U << scan->pulses_done % KEY_LINES : 0xFF);
}
