/* Uses one feature of the ATmega328P, chosen by IDIOM, and sends what it saw as a byte of its own.
 * The select is PB2. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/power.h>
#include <avr/sleep.h>
#include <util/delay_basic.h>

#ifndef IDIOM
#define IDIOM watchdog_wakes
#endif

static volatile uint8_t interrupts;

ISR(WDT_vect)
{
    interrupts++;
}

ISR(SPI_STC_vect, ISR_ALIASOF(WDT_vect));
ISR(TIMER0_OVF_vect, ISR_ALIASOF(WDT_vect));
ISR(TIMER2_OVF_vect, ISR_ALIASOF(WDT_vect));

ISR(INT0_vect)
{
    if (++interrupts == 3) {
        EIMSK = 0;
    }
}

static void report(uint8_t byte)
{
    PORTB &= ~_BV(PB2);
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
    PORTB |= _BV(PB2);
}

/* With no prescaler bits, it runs out every 16 ms. */
static void set_watchdog(uint8_t mode)
{
    WDTCSR = _BV(WDCE) | _BV(WDE);
    WDTCSR = mode;
}

static void sleep_in(uint8_t mode)
{
    set_sleep_mode(mode);
    sleep_mode();
}

void watchdog_wakes(void)
{
    set_watchdog(_BV(WDIE));
    for (;;) {
        sleep_in(SLEEP_MODE_PWR_DOWN);
        report(interrupts);
    }
}

void watchdog_ignores_prescaler(void)
{
    set_watchdog(_BV(WDIE));
    clock_prescale_set(clock_div_4);
    watchdog_wakes();
}

void watchdog_interrupts_then_resets(void)
{
    set_watchdog(_BV(WDE) | _BV(WDIE));
    sleep_in(SLEEP_MODE_PWR_DOWN);
    report(WDTCSR & _BV(WDIE));
}

void reset_in_mid_byte(void)
{
    set_watchdog(_BV(WDE));
    SPCR |= _BV(SPR1);
    for (;;) {
        SPDR = 0;
        loop_until_bit_is_set(SPSR, SPIF);
    }
}

/* The pin falls before the interrupt is enabled, and stays low. */
void low_level_repeats(void)
{
    PORTD = _BV(PD2);
    DDRD = _BV(PD2);
    PORTD = 0;
    EIMSK = _BV(INT0);
    _delay_loop_1(100);
    report(interrupts);
}

void low_level_is_not_kept(void)
{
    PORTD = _BV(PD2);
    DDRD = _BV(PD2);
    PORTD = 0;
    PORTD = _BV(PD2);
    EIMSK = _BV(INT0);
    _delay_loop_1(100);
    report(interrupts);
}

/* The board may have a button and a resistor there. */
void unwired_pin_asks_nothing(void)
{
    EIMSK = _BV(INT0);
    _delay_loop_1(100);
    report(interrupts);
}

void edge_waits_unless_cleared(void)
{
    EICRA = _BV(ISC01) | _BV(ISC00);
    DDRD = _BV(PD2);
    PORTD = _BV(PD2);
    EIFR = _BV(INTF0);
    EIMSK = _BV(INT0);
    _delay_loop_1(10);
    report(interrupts);
    EIMSK = 0;
    PORTD = 0;
    PORTD = _BV(PD2);
    EIMSK = _BV(INT0);
    _delay_loop_1(10);
    report(interrupts);
}

void spif_waits_for_spie(void)
{
    report(0);
    SPSR = 0;
    SPCR |= _BV(SPIE);
    _delay_loop_1(10);
    SPCR &= ~_BV(SPIE);
    report(interrupts);
}

void sbi_toggles_one_pin(void)
{
    DDRC = 0x0F;
    PORTC = 0x06;
    PINC |= _BV(PC0);
    report(PORTC);
    PINC &= ~_BV(PC0);
    report(PORTC);
    PINC = 0x0C;
    report(PORTC);
}

/* At 16 MHz, timer 0 would overflow after 4 ms and timer 2 after 8 ms from its start at 128. */
static void sleep_with_timers(uint8_t mode)
{
    set_watchdog(_BV(WDIE));
    TCCR0B = _BV(CS02);
    TCCR2B = _BV(CS22) | _BV(CS21) | _BV(CS20);
    TCNT2 = 128;
    TIMSK0 = _BV(TOIE0);
    TIMSK2 = _BV(TOIE2);
    sleep_in(mode);
    report(TCNT0);
}

void idle(void)
{
    sleep_with_timers(SLEEP_MODE_IDLE);
}

void power_save(void)
{
    sleep_with_timers(SLEEP_MODE_PWR_SAVE);
}

void power_down(void)
{
    sleep_with_timers(SLEEP_MODE_PWR_DOWN);
}

void sleep_needs_se(void)
{
    sleep_cpu();
    report(1);
}

/* The loop takes 40,000 cycles. */
void prescaler(void)
{
    clock_prescale_set(clock_div_8);
    _delay_loop_2(10000);
    report(CLKPR);
}

void prescaler_is_locked(void)
{
    CLKPR = 3;
    _delay_loop_2(10000);
    report(CLKPR);
}

void ss_floats(void)
{
    DDRB &= ~_BV(PB2);
    report(0);
}

void miso_as_output(void)
{
    DDRB |= _BV(PB4);
    report(0);
}

int main(void)
{
    const uint8_t cause = MCUSR;

    MCUSR = 0;
    set_watchdog(0);
    PORTB = _BV(PB2);
    DDRB = _BV(PB2) | _BV(PB3) | _BV(PB5);
    SPCR = _BV(SPE) | _BV(MSTR) | _BV(SPR0);
    sei();
    if (cause & _BV(WDRF)) {
        report(0xAA);
    } else {
        IDIOM();
    }
    for (;;) {
    }
}
