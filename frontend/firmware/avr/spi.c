#include "frontend/firmware/avr/spi.h"

#include <string.h>

#include "frontend/firmware/avr/units.h"

enum { SPE = 6, DORD = 5, MSTR = 4, CPOL = 3, CPHA = 2 }; /* SPCR */
enum { WCOL = 6, SPI2X = 0 };                             /* SPSR */
enum { EDGES = 16 };

typedef struct {
    const char *mcu;             /* the start of its name */
    uint8_t sck, mosi, miso, ss; /* bits of port B */
} pinout;

/* The first match counts. */
static const pinout pinouts[] = {
    {.mcu = "atmega168", .sck = 5, .mosi = 3, .miso = 4, .ss = 2},
    {.mcu = "atmega328", .sck = 5, .mosi = 3, .miso = 4, .ss = 2},
    {.mcu = "atmega48", .sck = 5, .mosi = 3, .miso = 4, .ss = 2},
    {.mcu = "atmega8", .sck = 5, .mosi = 3, .miso = 4, .ss = 2},
    {.mcu = "atmega32u", .sck = 1, .mosi = 2, .miso = 3, .ss = 0},
    {.mcu = "atmega169", .sck = 1, .mosi = 2, .miso = 3, .ss = 0},
    {.mcu = "atmega1284", .sck = 7, .mosi = 5, .miso = 6, .ss = 4},
    {.mcu = "atmega128", .sck = 1, .mosi = 2, .miso = 3, .ss = 0},
    {.mcu = "atmega256", .sck = 1, .mosi = 2, .miso = 3, .ss = 0},
    {.mcu = "at90usb", .sck = 1, .mosi = 2, .miso = 3, .ss = 0},
    {.mcu = "atmega16", .sck = 7, .mosi = 5, .miso = 6, .ss = 4},
    {.mcu = "atmega32", .sck = 7, .mosi = 5, .miso = 6, .ss = 4},
    {.mcu = "atmega644", .sck = 7, .mosi = 5, .miso = 6, .ss = 4},
};

static uint8_t control(const spi_unit *self)
{
    return self->avr->data[self->unit->r_spcr];
}

static bool is_master(const spi_unit *self)
{
    return self->unit && bit(control(self), SPE) && bit(control(self), MSTR);
}

static unsigned bit_place(const spi_unit *self)
{
    const unsigned index = (EDGES - self->edges_left) / 2;
    return bit(control(self), DORD) ? index : 7 - index;
}

bool spi_output_level(const spi_unit *self, avr_pin pin, bool port_level)
{
    if (is_master(self) && same_pin(pin, self->sck)) {
        return self->sck_level;
    }
    if (is_master(self) && same_pin(pin, self->mosi)) {
        return self->mosi_level;
    }
    return port_level;
}

bool spi_forces_input(const spi_unit *self, avr_pin pin)
{
    return is_master(self) && same_pin(pin, self->miso);
}

static void report_change(const spi_unit *self, avr_cycle_count_t cycle)
{
    self->callbacks.pins_changed(self->callbacks.context, cycle);
}

static avr_cycle_count_t next_edge(avr_t *avr, avr_cycle_count_t when, void *context)
{
    spi_unit *const self = context;
    const bool samples = (self->edges_left % 2 == 0) != bit(control(self), CPHA);

    if (!is_master(self)) {
        self->edges_left = 0;
        return 0;
    }
    /* The cycle after the write has no clock edge, but in phase 0 it has the first bit. */
    if (self->edges_left > EDGES) {
        self->edges_left--;
        if (!bit(control(self), CPHA)) {
            self->mosi_level = bit(self->out, bit_place(self));
        }
        report_change(self, when);
        return when + self->half_period_cycles;
    }
    if (samples) {
        const bool high = self->callbacks.read_pin(self->callbacks.context, self->miso);
        self->in = (uint8_t)with_bit(self->in, bit_place(self), high);
    }
    self->sck_level = !self->sck_level;
    self->edges_left--;
    if (self->edges_left > 0 && !samples) {
        self->mosi_level = bit(self->out, bit_place(self));
    }
    report_change(self, when);
    if (self->edges_left > 0) {
        return when + self->half_period_cycles;
    }
    self->unit->input_data_register = self->in;
    avr_raise_interrupt(avr, &self->unit->spi);
    return 0;
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    static const avr_cycle_count_t half_periods[] = {2, 8, 32, 64}; /* by SPR1 and SPR0 */
    spi_unit *const self = context;
    uint8_t *const status = &avr->data[self->unit->r_spsr];

    /* A write during a transfer is lost, as on the real part. */
    *status = (uint8_t)with_bit(*status, WCOL, self->edges_left > 0);
    if (self->edges_left > 0) {
        self->callbacks.write_lost(self->callbacks.context);
    }
    if (self->edges_left > 0 || !is_master(self)) {
        return;
    }
    self->callbacks.byte_starts(self->callbacks.context);
    avr_regbit_clear(avr, self->unit->spi.raised);
    avr->data[address] = value;
    self->out = value;
    self->edges_left = EDGES + 1;
    self->half_period_cycles = half_periods[bits(control(self), 1, 0)] >> bit(*status, SPI2X);
    avr_cycle_timer_register(avr, 1, next_edge, self);
}

static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    spi_unit *const self = context;

    avr->data[address] = value;
    if (self->edges_left == 0) {
        self->sck_level = bit(value, CPOL);
    }
    report_change(self, avr->cycle);
}

/* SPIF and WCOL are read-only. */
static void write_status(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)context;
    avr->data[address] = (uint8_t)with_bit(avr->data[address], SPI2X, bit(value, SPI2X));
}

void spi_reset(spi_unit *self)
{
    self->edges_left = 0;
    self->sck_level = self->mosi_level = false;
}

static const pinout *find_pinout(const char *mcu_name)
{
    for (size_t i = 0; i < COUNT_OF(pinouts); i++) {
        if (strncmp(mcu_name, pinouts[i].mcu, strlen(pinouts[i].mcu)) == 0) {
            return &pinouts[i];
        }
    }
    return NULL;
}

void spi_attach(spi_unit *self, avr_t *avr, const char *mcu_name, spi_callbacks callbacks)
{
    const pinout *const pins = find_pinout(mcu_name);
    avr_io_t *const io = find_unit(avr->io_port, "spi");

    if (!io || !pins) {
        return;
    }
    avr_spi_t *const unit = (avr_spi_t *)io;
    *self = (spi_unit){.avr = avr,
                       .unit = unit,
                       .callbacks = callbacks,
                       .sck = {.port = 'B', .bit = pins->sck},
                       .mosi = {.port = 'B', .bit = pins->mosi},
                       .miso = {.port = 'B', .bit = pins->miso},
                       .ss = {.port = 'B', .bit = pins->ss}};
    avr->io[AVR_DATA_TO_IO(unit->r_spdr)].w.c = write_data; /* in place of simavr's */
    avr->io[AVR_DATA_TO_IO(unit->r_spdr)].w.param = self;
    avr_register_io_write(avr, unit->r_spcr, write_control, self);
    avr_register_io_write(avr, unit->r_spsr, write_status, self);
}
