/* The SCE/SCL/SDI receiver of ROHM's SCE parts, which is Sanyo's CCB [sibling: CCB
 * specification EN3742A, and the LC75854 datasheet].
 *
 * The device code is the last eight bits clocked while SCE is low, LSB first. Then SCE rises, the
 * payload follows, and SCE's fall latches it. Bits are sampled on rising SCL, which may idle low or
 * high. Traffic for other codes is listed but not checked. */
#ifndef MODELS_BLOCKS_SCE_BUS_H
#define MODELS_BLOCKS_SCE_BUS_H

#include "models/blocks/limits.h"
#include "models/blocks/traffic.h"
#include "sim/layout.h"

/* The times that are measured for each bit, of the device code and of the payload. */
typedef enum { BIT_SETUP, BIT_HOLD, BIT_HIGH, BIT_LOW, BIT_CYCLE, BIT_LIMITS } bit_limit;

/* A datasheet's table "MPU Interface Characteristics". Each time is a minimum, or 0 if the table
 * has none. */
typedef struct {
    int32_t setup_ns, hold_ns;               /* tDS, tDH */
    int32_t high_ns, low_ns;                 /* SCL's pulses */
    finding_id high_id, low_id;              /* the datasheets name those two differently */
    int32_t read_low_ns;                     /* tCLWR */
    int32_t cycle_ns;                        /* tCCYC */
    int32_t select_wait_ns;                  /* tCP */
    int32_t select_setup_ns, select_hold_ns; /* tCS, tCH */
    int32_t inhibit_ns;                      /* tC */
    int32_t output_delay_ns;                 /* tDC, which is a maximum, and the chip's own */
    bool select_at_any_edge; /* tCP and tCS hold for a fall of SCL too, as Sanyo draws them */
} sce_limits;

/* SCE_IDLE is while SCE is low. SCE_OTHER is a transfer for another chip. */
typedef enum { SCE_IDLE, SCE_OTHER, SCE_WRITE, SCE_READ } sce_transfer;

/* What a bit of the shift register or of a latch holds. CELL_RESET is a bit that no frame has
 * written since the reset: control data then has its reset value, and display data is unknown. */
typedef enum { CELL_LOW, CELL_HIGH, CELL_UNKNOWN, CELL_RESET } cell;

typedef struct {
    bus_traffic traffic;
    bool written; /* a frame has come for this chip */
    sce_transfer transfer;
    int64_t select_ps, release_ps, rise_ps, fall_ps, data_ps;

    uint8_t code, code_bits;
    /* The times of the last eight bits clocked while SCE was low, in a ring whose newest entry is
     * at `code_slot`. They are checked when SCE rises, if the code turns out to be this chip's. */
    int32_t code_times_ps[8][BIT_LIMITS];
    int64_t code_rises_ps[8];
    uint8_t code_slot;

    uint64_t bit_count; /* of this payload */
    uint64_t falls;     /* of SCL, in this payload */
    uint8_t byte;
    uint8_t shift[FRAME_BITS_LIMIT]; /* the shift register, as a ring of cells */
    uint8_t shift_end;               /* where the next bit goes */

    bool other_seen;    /* a transfer has come for another chip */
    uint8_t other_code; /* of the last such */
} sce_bus;

/* The bits of sce_bus_step's result: a transfer for this chip began, or ended. */
enum { SCE_BEGAN = 1, SCE_ENDED = 2 };

extern const bus_description sce_bus_description;

void sce_bus_start(sce_bus *bus);
void sce_bus_reset(sce_bus *bus); /* after a change of power */

/* After SCE_ENDED, `ended` says what kind of transfer it was. */
unsigned sce_bus_step(sce_bus *bus, chip *chip, const sce_limits *limits, uint32_t changed,
                      uint32_t edges, sce_transfer *ended);

/* Copies the last `length` bits shifted in, first bit first. */
void sce_bus_contents(const sce_bus *bus, unsigned length, uint8_t cells[]);

void sce_bus_conclude(const sce_bus *bus, chip *chip);

#endif
