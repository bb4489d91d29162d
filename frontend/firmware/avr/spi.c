/* The hardware SPI as a master, edge by edge, from the rate, mode and bit order in its registers.
 */
#include "frontend/firmware/avr/board.h"

#include <string.h>

enum { SPE = 6, DORD = 5, MSTR = 4, CPOL = 3, CPHA = 2 }; /* SPCR */
enum { WCOL = 6, SPI2X = 0 };                             /* SPSR */
enum { EDGES = 16 };

/* The SPI's pins, all on port B, by the start of the MCU's name. The first match counts. */
static const struct {
    const char *mcu;
    uint8_t sck, mosi, miso;
} pinouts[] = {
    {"atmega168", 5, 3, 4}, {"atmega328", 5, 3, 4}, {"atmega48", 5, 3, 4},   {"atmega8", 5, 3, 4},
    {"atmega32u", 1, 2, 3}, {"atmega169", 1, 2, 3}, {"atmega1284", 7, 5, 6}, {"atmega128", 1, 2, 3},
    {"atmega256", 1, 2, 3}, {"at90usb", 1, 2, 3},   {"atmega16m", 7, 1, 0},  {"atmega64m", 7, 1, 0},
    {"atmega16", 7, 5, 6},  {"atmega32", 7, 5, 6},  {"atmega644", 7, 5, 6},
};

static uint8_t control(const board *self)
{
    return self->avr->data[self->spi.unit->r_spcr];
}

bool spi_is_master(const board *self)
{
    return self->spi.unit && bit(control(self), SPE) && bit(control(self), MSTR);
}

static unsigned bit_place(const board *self)
{
    const unsigned index = (EDGES - self->spi.edges_left) / 2;
    return bit(control(self), DORD) ? index : 7 - index;
}

static bool miso_level(const board *self)
{
    const spi_unit *const spi = &self->spi;
    return same_pin(self->sdo, spi->miso) ? self->sdo_high != self->sdo.inverted
                                          : pin_level(self, spi->miso) == LOGIC_HIGH;
}

static avr_cycle_count_t next_edge(avr_t *avr, avr_cycle_count_t when, void *context)
{
    board *const self = context;
    spi_unit *const spi = &self->spi;
    const bool samples = (spi->edges_left % 2 == 0) != bit(control(self), CPHA);

    if (!spi_is_master(self)) {
        spi->edges_left = 0;
        return 0;
    }
    /* The cycle after the write has no clock edge, but in phase 0 it has the first bit. */
    if (spi->edges_left > EDGES) {
        spi->edges_left--;
        spi->mosi_level =
            bit(control(self), CPHA) ? spi->mosi_level : bit(spi->out, bit_place(self));
        board_update(self, when);
        return when + spi->half_period;
    }
    if (samples) {
        spi->in = (uint8_t)with_bit(spi->in, bit_place(self), miso_level(self));
    }
    spi->sck_level = !spi->sck_level;
    if (--spi->edges_left > 0 && !samples) {
        spi->mosi_level = bit(spi->out, bit_place(self));
    }
    board_update(self, when);
    if (spi->edges_left > 0) {
        return when + spi->half_period;
    }
    spi->unit->input_data_register = spi->in;
    avr_raise_interrupt(avr, &spi->unit->spi);
    return 0;
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    static const avr_cycle_count_t half_periods[] = {2, 8, 32, 64};
    board *const self = context;
    spi_unit *const spi = &self->spi;
    uint8_t *const status = &avr->data[spi->unit->r_spsr];

    /* A write during a transfer is lost, as on the real part. */
    *status = (uint8_t)with_bit(*status, WCOL, spi->edges_left > 0);
    if (spi->edges_left > 0 || !spi_is_master(self)) {
        return;
    }
    avr_regbit_clear(avr, spi->unit->spi.raised);
    avr->data[address] = spi->out = value;
    spi->edges_left = EDGES + 1;
    spi->half_period = half_periods[bits(control(self), 1, 0)] >> bit(*status, SPI2X);
    avr_cycle_timer_register(avr, 1, next_edge, self);
}

static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    board *const self = context;

    avr->data[address] = value;
    if (self->spi.edges_left == 0) {
        self->spi.sck_level = bit(value, CPOL);
    }
    board_update(self, avr->cycle);
}

void spi_attach(board *self)
{
    avr_io_t *io = self->avr->io_port;
    size_t row = 0;

    while (io && strcmp(io->kind, "spi") != 0) {
        io = io->next;
    }
    while (row < COUNT_OF(pinouts) &&
           strncmp(self->options->mcu, pinouts[row].mcu, strlen(pinouts[row].mcu)) != 0) {
        row++;
    }
    if (!io || row == COUNT_OF(pinouts)) {
        return;
    }
    avr_spi_t *const unit = (avr_spi_t *)io;
    self->spi = (spi_unit){.unit = unit,
                           .sck = {'B', pinouts[row].sck, false},
                           .mosi = {'B', pinouts[row].mosi, false},
                           .miso = {'B', pinouts[row].miso, false}};
    self->avr->io[AVR_DATA_TO_IO(unit->r_spdr)].w.c = write_data; /* in place of simavr's */
    self->avr->io[AVR_DATA_TO_IO(unit->r_spdr)].w.param = self;
    avr_register_io_write(self->avr, unit->r_spcr, write_control, self);
}
