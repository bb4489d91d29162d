/* Sleeps until a BU97601's SDO falls on INT0, reads the keys by hand, and shows them on D21-D36. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

enum { SCE = _BV(PB2), SDI = _BV(PB3), SCL = _BV(PB5) };

EMPTY_INTERRUPT(INT0_vect)

/* LSB first, with SCL idling high */
static uint32_t exchange(uint32_t out, uint8_t count)
{
    uint32_t in = 0;
    for (uint8_t i = 0; i < count; i++, out >>= 1) {
        PORTB = (PORTB & ~(SCL | SDI)) | (out & 1 ? SDI : 0);
        for (volatile uint8_t wait = 0; wait < 4; wait++) {
        }
        in |= (uint32_t)(bit_is_set(PIND, PD2) != 0) << i;
        PORTB |= SCL;
    }
    return in;
}

/* Frame DD=00, with KM=0 and 1/4 duty */
static void show(uint16_t keys)
{
    exchange(0x46, 8);
    PORTB |= SCE;
    exchange(0, 20);
    exchange(keys, 16);
    exchange(0, 20);
    exchange(3, 16);
    PORTB &= ~SCE;
}

int main(void)
{
    PORTB = SCL;
    DDRB = SCE | SDI | SCL;
    PORTD = _BV(PD2);
    EICRA = _BV(ISC01);
    EIMSK = _BV(INT0);
    show(0);
    sei();
    for (;;) {
        sleep_mode();
        exchange(0x43, 8);
        PORTB |= SCE;
        const uint32_t keys = exchange(0, 21);
        PORTB &= ~SCE;
        show((uint16_t)keys);
    }
}
