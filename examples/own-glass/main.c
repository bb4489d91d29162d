/* Firmware for an ATmega328P that shows 23.4 on a BU9795AFV. `segsim panel --header` makes glass.h.
 */
#include <avr/io.h>

#include "glass.h"

enum { CSB = 1 << PB2, SD = 1 << PB3, SCL = 1 << PB5 };

static void send_byte(uint8_t byte)
{
    SPDR = byte;
    while (!(SPSR & 1 << SPIF)) {
    }
}

static void send(uint8_t command, const uint8_t *data, uint8_t count)
{
    PORTB &= (uint8_t)~CSB;
    send_byte(command);
    for (uint8_t i = 0; i < count; i++) {
        send_byte(data[i]);
    }
    PORTB |= CSB;
}

int main(void)
{
    uint8_t ram[GLASS_RAM_BYTES];

    PORTB = CSB;
    DDRB = CSB | SD | SCL;
    SPCR = 1 << SPE | 1 << MSTR | 1 << SPR0; /* 1 MHz */

    glass_init(ram);
    glass_put_main(ram, "23.4");
    glass_set_BAT(ram, true);

    send(0xEA, NULL, 0); /* reset */
    send(0x00, ram, GLASS_RAM_BYTES);
    send(0xC8, NULL, 0); /* display on */
    for (;;) {
    }
}
