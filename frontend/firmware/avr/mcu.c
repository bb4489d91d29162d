#include "frontend/firmware/avr/mcu.h"

#include <avr_ioport.h>
#include <avr_uart.h>
#include <stdlib.h>

#include "frontend/firmware/avr/units.h"
#include "sim/util/os.h"

enum { DATA_SPACE = 1 << 16 };
enum { BIT_OPCODE_MASK = 0xFF00, CBI_OPCODE = 0x9800, SBI_OPCODE = 0x9A00 };

bool mcu_has_port(const mcu *self, int letter)
{
    return letter >= 'A' && letter < 'A' + PORT_COUNT && self->ports[letter - 'A'].irqs;
}

static bool is_output(const mcu *self, avr_pin pin)
{
    return bit(self->ports[pin.port - 'A'].direction, pin.bit);
}

bool mcu_pin_is_overridden(const mcu *self, avr_pin pin)
{
    return is_output(self, pin) && spi_forces_input(&self->spi, pin);
}

logic_level mcu_pin_level(const mcu *self, avr_pin pin)
{
    const avr_port *const port = &self->ports[pin.port - 'A'];
    bool high = bit(port->output, pin.bit);

    if (is_output(self, pin) && !spi_forces_input(&self->spi, pin)) {
        high = spi_output_level(&self->spi, pin, high);
    } else if (!high) {
        return LOGIC_Z;
    }
    return high != pin.inverted ? LOGIC_HIGH : LOGIC_LOW;
}

/* simavr would let the pin's own pull-up win, unless it is told what lies outside. */
void mcu_drive_pin(mcu *self, avr_pin pin, bool high)
{
    const unsigned mask = 1U << pin.bit;
    const bool level = high != pin.inverted;
    avr_ioport_external_t outside = {.name = (unsigned)pin.port & 0x7FU,
                                     .mask = mask & 0xFF,
                                     .value = (level ? mask : 0) & 0xFF};

    self->driven_pin = pin;
    self->driven_high = level;
    avr_ioctl(self->avr, (uint32_t)AVR_IOCTL_IOPORT_SET_EXTERNAL(pin.port), &outside);
    avr_raise_irq(self->ports[pin.port - 'A'].irqs + pin.bit, level);
}

static bool read_pin(void *context, avr_pin pin)
{
    const mcu *const self = context;

    if (same_pin(self->driven_pin, pin)) {
        return self->driven_high;
    }
    return mcu_pin_level(self, pin) == LOGIC_HIGH;
}

static void report_change(void *context, avr_cycle_count_t cycle)
{
    const mcu *const self = context;

    self->setup.pins_changed(self->setup.context, cycle);
}

static void report_lost_write(void *context)
{
    const mcu *const self = context;

    REPORT_AT(
        self->setup.log, FINDING_MCU_WRITE_LOST, clocks_time_of(&self->clocks, self->avr->cycle),
        "The firmware writes SPDR while a byte is still going out, so the new byte is lost and "
        "WCOL is set. Wait for SPIF after each byte.");
}

static void check_ss(void *context)
{
    const mcu *const self = context;
    const avr_pin ss = self->spi.ss;

    if (!is_output(self, ss) && !read_pin(context, ss)) {
        REPORT_AT(
            self->setup.log, FINDING_MCU_SS_INPUT, clocks_time_of(&self->clocks, self->avr->cycle),
            "The SPI's SS pin, P%c%d, is an input with no pull-up. If it goes low, the real SPI "
            "stops being the master; here it goes on. Make it an output, unless the board holds it "
            "high.",
            ss.port, ss.bit);
    }
}

/* A one written to PINx toggles that pin. simavr has SBI and CBI write the whole byte that they
 * read, but on the part they write only their own bit. */
static void write_toggles(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    const avr_port *const port = context;
    const uint16_t opcode = present_opcode(avr);

    if ((opcode & BIT_OPCODE_MASK) == SBI_OPCODE) {
        value = (uint8_t)(1U << bits(opcode, 2, 0));
    } else if ((opcode & BIT_OPCODE_MASK) == CBI_OPCODE) {
        value = 0;
    }
    port->toggle(avr, address, value, port->toggle_context);
}

static void correct_toggles(mcu *self)
{
    avr_t *const avr = self->avr;

    for (avr_io_t *io = find_unit(avr->io_port, "port"); io; io = find_unit(io->next, "port")) {
        const avr_ioport_t *const unit = (avr_ioport_t *)io;
        const unsigned index = AVR_DATA_TO_IO(unit->r_pin);
        if (mcu_has_port(self, unit->name) && avr->io[index].w.c) {
            avr_port *const port = &self->ports[unit->name - 'A'];
            port->toggle = avr->io[index].w.c;
            port->toggle_context = avr->io[index].w.param;
            avr->io[index].w.c = write_toggles;
            avr->io[index].w.param = port;
        }
    }
}

static void port_written(avr_irq_t *irq, uint32_t value, void *context)
{
    avr_port *const port = context;

    if (irq == port->irqs + IOPORT_IRQ_REG_PORT) {
        port->output = (uint8_t)value;
    } else {
        port->direction = (uint8_t)value;
    }
    report_change(port->mcu, port->mcu->avr->cycle);
}

static void watch_ports(mcu *self)
{
    for (int i = 0; i < PORT_COUNT; i++) {
        avr_port *const port = &self->ports[i];
        port->mcu = self;
        port->irqs = avr_io_getirq(self->avr, (uint32_t)AVR_IOCTL_IOPORT_GETIRQ('A' + i), 0);
        if (port->irqs) {
            avr_irq_register_notify(port->irqs + IOPORT_IRQ_REG_PORT, port_written, port);
            avr_irq_register_notify(port->irqs + IOPORT_IRQ_DIRECTION_ALL, port_written, port);
        }
    }
}

static void log_nothing(avr_t *avr, const int level, const char *format, va_list arguments)
{
    (void)avr, (void)level, (void)format, (void)arguments;
}

static void sleep_no_real_time(avr_t *avr, avr_cycle_count_t cycles)
{
    mcu *const self = avr->custom.data;

    (void)cycles;
    clocks_sleep(&self->clocks);
}

static void note_reset(avr_io_t *io)
{
    mcu *const self = io->avr->custom.data;

    self->was_reset = true;
}

/* simavr clears the registers, but tells nobody. It also passes on only a value that differs from
 * the last, so the ports' last values must be cleared too. */
static void follow_reset(mcu *self)
{
    self->was_reset = false;
    clocks_reset(&self->clocks);
    interrupts_reset(&self->interrupts);
    spi_reset(&self->spi);
    for (avr_port *port = self->ports; port < self->ports + PORT_COUNT; port++) {
        port->output = port->direction = 0;
        for (unsigned i = 0; port->irqs && i < IOPORT_IRQ_COUNT; i++) {
            port->irqs[i].flags |= IRQ_FLAG_INIT;
        }
    }
    if (self->driven_pin.port) {
        mcu_drive_pin(self, self->driven_pin, self->driven_high != self->driven_pin.inverted);
    }
    report_change(self, self->avr->cycle);
}

bool mcu_step(mcu *self)
{
    avr_t *const avr = self->avr;

    interrupts_update(&self->interrupts);
    if (self->clocks.asleep && avr->state == cpu_Running) {
        clocks_wake(&self->clocks);
    }
    if (clocks_ignore_sleep(&self->clocks)) {
        avr->pc += 2;
        avr->cycle++;
    }
    const bool crashed = avr_run(avr) == cpu_Crashed;
    if (self->was_reset) {
        follow_reset(self);
    }
    return !crashed;
}

/* simavr's ATmega8 prints a remark as it starts, which must not get into segsim's output. */
static bool start_quietly(avr_t *avr)
{
    const int saved = os_hide_standard_output();
    const bool started = avr_init(avr) == 0;

    os_restore_standard_output(saved);
    return started;
}

/* simavr takes an access past the end of RAM for a crash, but makes it all the same. */
static bool widen_data(avr_t *avr)
{
    uint8_t *const data = calloc(DATA_SPACE, 1);

    if (!data) {
        return false;
    }
    memcpy(data, avr->data, avr->ramend + 1U);
    free(avr->data);
    avr->data = data;
    return true;
}

bool mcu_open(mcu *self, const mcu_setup *setup, segsim_error *error)
{
    self->setup = *setup;
    avr_global_logger_set(log_nothing);
    if (text_equal(setup->name, "atmega16m1")) {
        return FAIL(error, "--mcu: simavr's atmega16m1 crashes as it starts, so it cannot be used");
    }
    self->avr = avr_make_mcu_by_name(setup->name);
    if (!self->avr || !start_quietly(self->avr)) {
        return FAIL(error, "--mcu: simavr has no '%.40s'; try atmega328p, atmega32u4 or atmega2560",
                    setup->name);
    }
    if (!widen_data(self->avr)) {
        return OUT_OF_MEMORY(error);
    }
    self->avr->custom.data = self;
    self->avr->sleep = sleep_no_real_time;
    /* With no flags, a UART neither prints what it sends nor pauses when it is polled. */
    for (int name = '0'; name <= '3'; name++) {
        avr_ioctl(self->avr, (uint32_t)AVR_IOCTL_UART_SET_FLAGS(name), &(uint32_t){0});
    }
    watch_ports(self);
    correct_toggles(self);
    spi_attach(&self->spi, self->avr, setup->name,
               (spi_callbacks){.context = self,
                               .pins_changed = report_change,
                               .read_pin = read_pin,
                               .write_lost = report_lost_write,
                               .byte_starts = check_ss});
    clocks_attach(&self->clocks, self->avr, setup->name, setup->millihertz, &self->spi);
    interrupts_attach(&self->interrupts, self->avr); /* after the SPI, which keeps its own flags */
    self->reset_watcher = (avr_io_t){.kind = "reset watcher", .reset = note_reset};
    avr_register_io(self->avr, &self->reset_watcher);
    return true;
}

void mcu_close(mcu *self)
{
    if (self->avr) {
        avr_terminate(self->avr);
    }
}
