/* The other end of the bus: turns bits into pin changes, as a microcontroller would. */
#ifndef SIM_MASTER_H
#define SIM_MASTER_H

#include "sim/part.h"

typedef struct {
    void (*drive)(void *context, int64_t time_ps, input_id input, bool level);
    bool (*sample)(void *context); /* reads the chip's data output; may be NULL */
    void *context;
    int64_t now_ps;
    int64_t half_period_ps;
    uint8_t mode; /* SPI mode, 0 to 3 */
    bool lsb_first;
} bus_master;

/* Half a cycle of a frequency. */
int64_t master_half_period(int64_t millihertz);

/* Drives a pin now. */
void master_drive(const bus_master *master, input_id input, bool level);

/* Puts the clock at the mode's idle level. */
void master_idle(const bus_master *master);

/* Moves the select line, with half a cycle before it and after it. */
void master_select(bus_master *master, bool level);

/* Clocks out the low `count` bits of `value`, and returns those sampled meanwhile. */
uint32_t master_bits(bus_master *master, uint32_t value, unsigned count);

#endif
