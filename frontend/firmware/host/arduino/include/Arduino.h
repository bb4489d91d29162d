/* The Arduino core's calls for pins, time and interrupts, on segsim. What is not here does not
 * build. docs/host.md lists what is assumed. */
#ifndef SEGSIM_ARDUINO_H
#define SEGSIM_ARDUINO_H

#include <avr/pgmspace.h>
#include <ctype.h>
#include <math.h>
#include <segsim_host.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef ARDUINO
#define ARDUINO 10819
#endif
#define ARDUINO_ARCH_SEGSIM

#define LOW 0
#define HIGH 1

#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define INPUT_PULLDOWN 3
#define OUTPUT_OPEN_DRAIN 4

#define CHANGE 1
#define FALLING 2
#define RISING 3
#define ONHIGH 4
#define ONLOW LOW

#define LSBFIRST 0
#define MSBFIRST 1
typedef uint8_t BitOrder;

/* The Uno's pins */
enum { SS = 10, MOSI, MISO, SCK, A0, A1, A2, A3, A4, A5, A6, A7, LED_BUILTIN = 13 };

typedef uint8_t byte;
typedef uint16_t word;
typedef bool boolean;

/* The constants B0 to B11111111 */
#define SEGSIM_BITS_1(name, value) name##0 = 2 * (value), name##1 = 2 * (value) + 1,
#define SEGSIM_BITS_2(n, v) \
    SEGSIM_BITS_1(n, v) SEGSIM_BITS_1(n##0, 2 * (v)) SEGSIM_BITS_1(n##1, 2 * (v) + 1)
#define SEGSIM_BITS_3(n, v) \
    SEGSIM_BITS_1(n, v) SEGSIM_BITS_2(n##0, 2 * (v)) SEGSIM_BITS_2(n##1, 2 * (v) + 1)
#define SEGSIM_BITS_4(n, v) \
    SEGSIM_BITS_1(n, v) SEGSIM_BITS_3(n##0, 2 * (v)) SEGSIM_BITS_3(n##1, 2 * (v) + 1)
#define SEGSIM_BITS_5(n, v) \
    SEGSIM_BITS_1(n, v) SEGSIM_BITS_4(n##0, 2 * (v)) SEGSIM_BITS_4(n##1, 2 * (v) + 1)
#define SEGSIM_BITS_6(n, v) \
    SEGSIM_BITS_1(n, v) SEGSIM_BITS_5(n##0, 2 * (v)) SEGSIM_BITS_5(n##1, 2 * (v) + 1)
#define SEGSIM_BITS_7(n, v) \
    SEGSIM_BITS_1(n, v) SEGSIM_BITS_6(n##0, 2 * (v)) SEGSIM_BITS_6(n##1, 2 * (v) + 1)
#define SEGSIM_BITS_8(n, v) \
    SEGSIM_BITS_1(n, v) SEGSIM_BITS_7(n##0, 2 * (v)) SEGSIM_BITS_7(n##1, 2 * (v) + 1)
enum { SEGSIM_BITS_8(B, 0) SEGSIM_BITS_END };

#define PI 3.14159265358979323846
#define IRAM_ATTR
#define ARDUINO_ISR_ATTR

#define _BV(place) (1U << (place))
#define bit(place) (1UL << (place))
#define bitRead(value, place) (((value) >> (place)) & 1)
#define bitSet(value, place) ((value) |= bit(place))
#define bitClear(value, place) ((value) &= ~bit(place))
#define bitToggle(value, place) ((value) ^= bit(place))
#define bitWrite(value, place, on) ((on) ? bitSet(value, place) : bitClear(value, place))
#define lowByte(value) ((uint8_t)(value))
#define highByte(value) ((uint8_t)((value) >> 8))
#define constrain(value, low, high) ((value) < (low) ? (low) : (value) > (high) ? (high) : (value))
#define sq(value) ((value) * (value))
#define word(high, low) ((uint16_t)((high) << 8 | (low)))
#define isDigit(character) (isdigit(character) != 0)
#define digitalPinToInterrupt(pin) (pin)
#define cli() noInterrupts()
#define sei() interrupts()

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)
void setup(void);
void loop(void);

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
void analogWrite(uint8_t pin, int value);
void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value);
uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order);

unsigned long millis(void);
unsigned long micros(void);
void delay(unsigned long milliseconds);
void delayMicroseconds(unsigned int microseconds);

void attachInterrupt(uint8_t pin, void (*handler)(void), int mode);
void detachInterrupt(uint8_t pin);
#pragma GCC visibility pop

static inline void yield(void)
{
    segsim_host_wait(0);
}

static inline void interrupts(void)
{
    segsim_host_mask(false);
}

static inline void noInterrupts(void)
{
    segsim_host_mask(true);
}

static inline long map(long value, long from_low, long from_high, long to_low, long to_high)
{
    return to_low + (value - from_low) * (to_high - to_low) / (from_high - from_low);
}

static inline char *dtostrf(double value, signed char width, unsigned char places, char *text)
{
    sprintf(text, "%*.*f", width, places, value);
    return text;
}

#ifndef _WIN32 /* whose C library has these three */
/* A long has 32 bits on these MCUs, so that is all that these print. */
static inline char *ultoa(unsigned long value, char *text, int base)
{
    size_t length = 1;

    base = base < 2 || base > 36 ? 10 : base;
    for (uint32_t rest = (uint32_t)value; rest >= (uint32_t)base; rest /= (uint32_t)base) {
        length++;
    }
    text[length] = '\0';
    for (uint32_t rest = (uint32_t)value; length > 0; rest /= (uint32_t)base) {
        text[--length] = "0123456789abcdefghijklmnopqrstuvwxyz"[rest % (uint32_t)base];
    }
    return text;
}

static inline char *ltoa(long value, char *text, int base)
{
    const bool has_sign = value < 0 && base == 10;

    text[0] = '-';
    ultoa(has_sign ? 0 - (unsigned long)value : (unsigned long)value, text + has_sign, base);
    return text;
}

static inline char *itoa(int value, char *text, int base)
{
    return ltoa(value, text, base);
}

#endif

static inline char *utoa(unsigned value, char *text, int base)
{
    return ultoa(value, text, base);
}

#ifdef __cplusplus
}

template <class A, class B> constexpr auto min(A a, B b) -> decltype(a + b)
{
    return b < a ? b : a;
}

template <class A, class B> constexpr auto max(A a, B b) -> decltype(a + b)
{
    return a < b ? b : a;
}

/* The numbers are the host's, and the same in every run. */
inline void randomSeed(unsigned long seed)
{
    srand((unsigned)seed);
}

inline long random(long low, long high)
{
    return high > low ? low + rand() % (high - low) : low;
}

inline long random(long high)
{
    return random(0, high);
}

#include <Print.h>

/* What the sketch prints goes to standard error, and takes no time. Nothing is ever received. */
class HardwareSerial : public Print
{
  public:
    using Print::write;

    size_t write(uint8_t value) override
    {
        const char character = (char)value;
        segsim_host_print(&character, 1);
        return 1;
    }

    void begin(unsigned long)
    {
    }
    void end()
    {
    }

    explicit operator bool() const
    {
        return true;
    }

    int available()
    {
        segsim_host_not_simulated("The sketch reads Serial, where nothing is ever received.");
        yield();
        return 0;
    }

    int read()
    {
        available();
        return -1;
    }
};

typedef HardwareSerial Stream;

static HardwareSerial Serial __attribute__((unused));
static HardwareSerial Serial1 __attribute__((unused));

#endif
#endif
