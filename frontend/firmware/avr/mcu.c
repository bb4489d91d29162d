#include "frontend/firmware/avr/mcu.h"

#include <avr_ioport.h>
#include <avr_uart.h>

bool mcu_has_port(const mcu *self, int letter)
{
    return letter >= 'A' && letter < 'A' + PORT_COUNT && self->ports[letter - 'A'].irqs;
}

logic_level mcu_pin_level(const mcu *self, avr_pin pin)
{
    const avr_port *const port = &self->ports[pin.port - 'A'];
    bool high = bit(port->output, pin.bit);

    if (bit(port->direction, pin.bit)) {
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
    (void)avr, (void)cycles;
}

bool mcu_open(mcu *self, const mcu_setup *setup, segsim_error *error)
{
    self->setup = *setup;
    avr_global_logger_set(log_nothing);
    self->avr = avr_make_mcu_by_name(setup->name);
    if (!self->avr || avr_init(self->avr) != 0) {
        return FAIL(error, "--mcu: simavr has no '%.40s'; try atmega328p, atmega32u4 or atmega2560",
                    setup->name);
    }
    self->avr->frequency = (uint32_t)(setup->millihertz / 1000);
    self->avr->sleep = sleep_no_real_time;
    /* With no flags, a UART neither prints what it sends nor pauses when it is polled. */
    for (int name = '0'; name <= '3'; name++) {
        avr_ioctl(self->avr, (uint32_t)AVR_IOCTL_UART_SET_FLAGS(name), &(uint32_t){0});
    }
    watch_ports(self);
    spi_attach(
        &self->spi, self->avr, setup->name,
        (spi_callbacks){.context = self, .pins_changed = report_change, .read_pin = read_pin});
    return true;
}

void mcu_close(mcu *self)
{
    if (self->avr) {
        avr_terminate(self->avr);
    }
}
