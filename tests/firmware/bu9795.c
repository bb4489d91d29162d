/* Writes to a BU9795 with CSB on PB2: through the SPI if SPCR_BITS is defined, or else by hand on
 * the same pins. Then it sleeps for good. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

static void send(uint8_t byte)
{
#ifdef SPCR_BITS
    SPDR = byte;
#ifndef IMPATIENT
    loop_until_bit_is_set(SPSR, SPIF);
#endif
#else
    for (uint8_t mask = 0x80; mask != 0; mask >>= 1) {
        PORTB = byte & mask ? PORTB | _BV(PB3) : PORTB & ~_BV(PB3);
        PORTB |= _BV(PB5);
        PORTB &= ~_BV(PB5);
    }
#endif
}

static void transfer(const uint8_t *bytes, uint8_t count)
{
    PORTB &= ~_BV(PB2);
    while (count-- > 0) {
        send(*bytes++);
    }
    PORTB |= _BV(PB2);
}

int main(void)
{
    PORTB = _BV(PB2);
    DDRB = _BV(PB2) | _BV(PB3) | _BV(PB5);
#ifdef SPCR_BITS
    SPCR = _BV(SPE) | _BV(MSTR) | (SPCR_BITS);
#endif
#ifdef DOUBLE_SPEED
    SPSR = _BV(SPI2X);
#endif
    transfer((const uint8_t[]){0xEA, 0x00, 0x81, 0x20}, 4);
    transfer((const uint8_t[]){0xC8}, 1);
#ifdef RELEASE_PINS
    DDRB = 0;
    PORTB = 0;
#endif
    cli();
    sleep_mode();
}
