/* The CSB/SCL/SD receiver of BU9795 and BU97981.
 *
 * Bits are sampled on rising SCL, MSB first. A nibble or byte completes on the following fall, or
 * when CSB rises with SCL still high, so SPI modes 0 and 3 both work. */
#ifndef MODELS_BLOCKS_CSB_BUS_H
#define MODELS_BLOCKS_CSB_BUS_H

#include "models/blocks/limits.h"
#include "models/blocks/traffic.h"

typedef struct {
    time_limit tSCYC, tSHW, tSLW, tSDS, tSDH, tCSS, tCSH, tCHW, tr, tf;
} csb_limits;

/* The "MPU interface characteristics" table, in nanoseconds. */
#define CSB_LIMITS(scyc, shw, slw, sds, sdh, css, csh, chw, edge)                              \
    {                                                                                          \
        {FINDING_TSCYC, NANOSECONDS(scyc), "The SCL cycle", "Lower the SPI clock."},           \
            {FINDING_TSHW, NANOSECONDS(shw), "SCL's high pulse", "Hold SCL high for longer."}, \
            {FINDING_TSLW, NANOSECONDS(slw), "SCL's low pulse", "Hold SCL low for longer."},   \
            {FINDING_TSDS, NANOSECONDS(sds), "The time from SD's change to SCL's rise",        \
             CSB_MODE_FIX},                                                                    \
            {FINDING_TSDH, NANOSECONDS(sdh), "The time from SCL's rise to SD's change",        \
             CSB_MODE_FIX},                                                                    \
            {FINDING_TCSS, NANOSECONDS(css), "The time from CSB's fall to SCL's rise",         \
             "Wait after lowering CSB."},                                                      \
            {FINDING_TCSH, NANOSECONDS(csh), "The time from SCL's rise to CSB's",              \
             "Let the last bit finish before raising CSB."},                                   \
            {FINDING_TCHW, NANOSECONDS(chw), "CSB's high pulse", "Wait between transfers."},   \
            {FINDING_TR, NANOSECONDS(edge), "A bus line's rise time", CSB_EDGE_FIX},           \
            {FINDING_TF, NANOSECONDS(edge), "A bus line's fall time", CSB_EDGE_FIX},           \
    }
#define CSB_MODE_FIX "Change SD while SCL is low: SPI mode 0 or 3."
#define CSB_EDGE_FIX "Drive the line harder, or lighten its load."

typedef struct {
    bus_traffic traffic;
    /* The last edges that count; those of SCL, within this transfer. */
    int64_t select_ps, release_ps, rise_ps, fall_ps, data_ps;
    uint8_t shift;     /* the latest bit is lowest */
    uint8_t bit_count; /* of the current byte */
    bool selected;
    bool any_bits;
    bool unit_due;
} csb_bus;

/* What one instant brought, to be acted on in this order. A byte is also a nibble. The bits are in
 * `shift`; after CSB_ENDED, `bit_count` is what was left of a byte. */
enum { CSB_BEGAN = 1, CSB_NIBBLE = 2, CSB_BYTE = 4, CSB_ENDED = 8 };

extern const bus_description csb_bus_description;

void csb_bus_start(csb_bus *bus);
unsigned csb_bus_step(csb_bus *bus, chip *chip, const csb_limits *limits, uint32_t changed,
                      uint32_t edges);

/* Checks tr and tf. Other events are not the bus's business. */
void csb_bus_event(const csb_bus *bus, chip *chip, const csb_limits *limits,
                   const input_event *event);

/* Reports a transfer that ended inside a unit of `unit_bits`. */
void csb_bus_check_ending(const csb_bus *bus, chip *chip, unsigned unit_bits);

#endif
