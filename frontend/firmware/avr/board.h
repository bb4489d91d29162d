/* An AVR on simavr, wired to a chip, as a source of pin changes.
 *
 * The board keeps a chip of its own, only to know when SDO moves. Its changes then go through the
 * same session as any capture's. This folder alone links simavr, which is GPL. */
#ifndef FRONTEND_FIRMWARE_AVR_BOARD_H
#define FRONTEND_FIRMWARE_AVR_BOARD_H

#include <avr_ioport.h>
#include <avr_spi.h>
#include <sim_avr.h>

#include "frontend/run/session.h"

enum { PORT_COUNT = 12 }; /* A to L */

typedef struct {
    char port; /* 0: not wired */
    uint8_t bit;
    bool inverted;
} avr_pin;

typedef struct {
    const char *mcu;
    int64_t millihertz;
    const char *map;
    const char *keys; /* a script of what is not the firmware's doing, or NULL */
} board_options;

/* simavr reports only whole bytes, after a fixed time, so the edges are made here. */
typedef struct {
    avr_spi_t *unit;
    avr_pin sck, mosi, miso;
    bool sck_level, mosi_level;
    uint8_t out, in;
    unsigned edges_left;
    avr_cycle_count_t half_period;
} spi_unit;

typedef struct {
    struct board *board;
    uint8_t output, direction; /* PORTx and DDRx */
    avr_irq_t *irqs;           /* NULL if the MCU has no such port */
} avr_port;

typedef struct board {
    const board_options *options;
    trace *trace;
    avr_t *avr;
    avr_port ports[PORT_COUNT];
    spi_unit spi;
    avr_pin inputs[INPUT_KEY1], sdo;
    uint32_t channels[INPUT_COUNT];

    simulator sim;
    input_event pins; /* as last driven */
    key_set keys_closed;
    bool sdo_high;
    int64_t now_ps, slice_end_ps;
    trace_change *out, *out_end;

    trace keys;
    trace_change key_changes[TRACE_BATCH];
    size_t key_count, keys_taken;
    struct {
        uint8_t key;
        bool down;
    } clicks[64];
    size_t click_count;
} board;

/* The `open` and `press` of an input_source whose context is a board_options. In board.c. */
bool board_open(const input_source *source, trace *trace, const trace_options *options,
                segsim_error *error);
void board_press(trace *trace, unsigned key, bool down);

/* Passes the MCU's pins on to the chip, as of a cycle. */
void board_update(board *self, avr_cycle_count_t cycle);

/* In wires.c */
bool wires_read(board *self, const part *part);
logic_level pin_level(const board *self, avr_pin pin);

static inline bool same_pin(avr_pin a, avr_pin b)
{
    return a.port && a.port == b.port && a.bit == b.bit;
}

/* In spi.c */
void spi_attach(board *self);
bool spi_is_master(const board *self);

/* Loads an ELF or Intel HEX file into flash and EEPROM. In firmware.c. */
bool firmware_load(avr_t *avr, const char *path, segsim_error *error);

#endif
