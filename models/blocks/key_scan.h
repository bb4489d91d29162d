/* The scan of a key matrix, in clock ticks. Key KDn is bit n - 1, and the keys count line by line.
 *
 * The keys are scanned twice. If both passes agree, the chip asks to be read (BU97601, "Key Scan
 * Operation Function"). [sibling] The KS lines go high in turn (LC75854), and the data is held
 * until it is read (LC75853N). */
#ifndef MODELS_BLOCKS_KEY_SCAN_H
#define MODELS_BLOCKS_KEY_SCAN_H

#include "sim/chip.h"

/* [assumed] A pass is a row of equal pulses, each sampled at its end. */
typedef struct {
    uint8_t lines, columns;
    int32_t pulse_clocks;
    int32_t request_clocks; /* from the start of a scan to the fall of SDO */
} key_geometry;

typedef struct {
    key_geometry shape;
    key_set closed;
    uint8_t lines;   /* the pins that are KS lines, a bit each */
    uint8_t standby; /* those of them that stand high, and that a scan pulses */
    bool diodes;
    bool power_saving;
} key_matrix;

typedef struct {
    enum { SCAN_IDLE, SCAN_RUNNING, SCAN_REQUESTING } phase;
    key_matrix matrix;
    int64_t start_tick;
    bool begun;
    uint8_t pulses_done;
    uint32_t passes[2];
    bool woke_from_saving;

    uint32_t data;    /* KD1 up */
    bool acknowledge; /* PA or SA */
} key_scan;

/* Follows a change of the keys or of the lines, and starts a scan if there is cause. */
void key_scan_set(key_scan *scan, int64_t tick, const key_matrix *matrix);

/* `tick` must not be past key_scan_next_tick. */
void key_scan_advance(key_scan *scan, int64_t tick);
int64_t key_scan_next_tick(const key_scan *scan);

/* The end of a read: clears the request, and scans again if a key is still down. */
void key_scan_finish_read(key_scan *scan, int64_t tick);

uint8_t key_scan_high_lines(const key_scan *scan);

#endif
