/* The SCE/SCL/SDI receiver of BU91510 and BU97601, which is Sanyo's CCB.
 *
 * The device code is the last eight bits clocked while SCE is low, LSB first. Then SCE rises, the
 * payload follows, and SCE's fall latches it. Bits are sampled on rising SCL, which may idle low or
 * high. Traffic for other codes is listed but not checked. */
#ifndef MODELS_BLOCKS_SCE_BUS_H
#define MODELS_BLOCKS_SCE_BUS_H

#include "models/blocks/limits.h"
#include "models/blocks/traffic.h"
#include "sim/layout.h"

/* The limits on each bit, which hold for the device code's too. */
typedef enum { BIT_SETUP, BIT_HOLD, BIT_HIGH, BIT_LOW, BIT_CYCLE, BIT_LIMITS } bit_limit;

typedef struct {
    time_limit bit[BIT_LIMITS];
    time_limit read_low, tCP, tCS, tCH, tC;
} sce_limits;

/* The "MPU interface characteristics" table. All but the cycle and the read clock share `ns`. */
#define SCE_LIMITS(ns, high_id, low_id, cycle_ns, read_low_ns)                                     \
    {                                                                                              \
        {{FINDING_TDS, NANOSECONDS(ns), "The time from SDI's change to SCL's rise", SCE_MODE_FIX}, \
         {FINDING_TDH, NANOSECONDS(ns), "The time from SCL's rise to SDI's change", SCE_MODE_FIX}, \
         {high_id, NANOSECONDS(ns), "SCL's high pulse", "Lower the clock rate."},                  \
         {low_id, NANOSECONDS(ns), "SCL's low pulse", "Lower the clock rate."},                    \
         {FINDING_TCCYC, NANOSECONDS(cycle_ns), "The SCL cycle", "Lower the clock rate."}},        \
            {FINDING_TCLWR, NANOSECONDS(read_low_ns), "SCL's low pulse in a key read",             \
             "SDO is open drain and slow: read at 300 kHz or less."},                              \
            {FINDING_TCP, NANOSECONDS(ns), "The time from SCL's rise to SCE's",                    \
             "Let the device code finish before raising SCE."},                                    \
            {FINDING_TCS, NANOSECONDS(ns), "The time from SCE's rise to SCL's",                    \
             "Wait after raising SCE."},                                                           \
            {FINDING_TCH, NANOSECONDS(ns), "The time from SCL's rise to SCE's fall",               \
             "Let the last bit finish before lowering SCE."},                                      \
            {FINDING_TC, MICROSECONDS(10), "The time from SCE's fall to INHb's rise",              \
             "Wait after the last frame before raising INHb."},                                    \
    }
#define SCE_MODE_FIX "Change SDI while SCL is low: SPI mode 0 or 3."

typedef enum { SCE_IDLE, SCE_OTHER, SCE_WRITE, SCE_READ } sce_transfer;

/* What a bit of the shift register or of a latch holds. */
typedef enum { CELL_LOW, CELL_HIGH, CELL_UNKNOWN, CELL_RESET } cell;

typedef struct {
    bus_traffic traffic;
    bool written; /* a frame has come for this chip */
    sce_transfer transfer;
    int64_t select_ps, release_ps, rise_ps, fall_ps, data_ps;

    uint8_t code, code_bits;
    /* Whether the last eight bits were meant for this chip is known only when SCE rises. */
    int32_t code_times_ps[8][BIT_LIMITS];
    int64_t code_rises_ps[8];
    uint8_t code_slot;

    uint64_t bit_count; /* of this payload */
    uint64_t falls;
    uint8_t byte, first_byte;
    uint8_t shift[FRAME_BITS_LIMIT]; /* a ring of cells */
    uint8_t shift_end;

    /* The last transfer that was for another chip */
    struct {
        bool seen;
        uint8_t code, first_byte;
        uint64_t bit_count;
    } other;
} sce_bus;

enum { SCE_BEGAN = 1, SCE_ENDED = 2 }; /* of a transfer for this chip */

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
