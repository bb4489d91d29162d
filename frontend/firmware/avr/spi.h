/* The hardware SPI as a master. simavr reports only whole bytes, after a fixed time, so each edge
 * is made here, from the rate, mode and bit order in the registers. */
#ifndef FRONTEND_FIRMWARE_AVR_SPI_H
#define FRONTEND_FIRMWARE_AVR_SPI_H

#include <avr_spi.h>
#include <sim_avr.h>

#include "frontend/firmware/avr/pin.h"

typedef struct {
    void *context;
    void (*pins_changed)(void *context, avr_cycle_count_t cycle); /* SCK or MOSI may have moved */
    bool (*read_pin)(void *context, avr_pin pin);
    void (*write_lost)(void *context); /* SPDR was written during a transfer */
    void (*byte_starts)(void *context);
} spi_callbacks;

typedef struct {
    avr_t *avr;
    avr_spi_t *unit; /* NULL if the MCU has none, or its pins are not known */
    spi_callbacks callbacks;
    avr_pin sck, mosi, miso, ss;
    bool sck_level, mosi_level;
    uint8_t out, in;
    unsigned edges_left;
    avr_cycle_count_t half_period_cycles;
} spi_unit;

/* Takes the place of simavr's own SPI. `self` must be zeroed, and must not move afterwards. */
void spi_attach(spi_unit *self, avr_t *avr, const char *mcu_name, spi_callbacks callbacks);

void spi_reset(spi_unit *self);

/* Whether the SPI makes a pin an input, whatever its DDR says. A master does that to MISO. */
bool spi_forces_input(const spi_unit *self, avr_pin pin);

/* The level of an output pin: the SPI's while it is the master and the pin is SCK or MOSI, and
 * otherwise `port_level`. */
bool spi_output_level(const spi_unit *self, avr_pin pin, bool port_level);

#endif
