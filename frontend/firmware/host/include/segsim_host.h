/* segsim_host: the core under segsim's Arduino, STM32 and Zephyr headers. Use it to add another
 * HAL.
 *
 * A HAL has a `main` that calls segsim_host_main, and turns each of the firmware's calls into those
 * below. The program then takes the options of `segsim run`. docs/host.md has an example.
 *
 * Time is simulated, in picoseconds, and passes only in these calls. Unless it says otherwise, a
 * call first lets the --call-time pass, in which an interrupt may run, and then acts. No call
 * returns once the run has reached --until. The firmware must keep to one thread.
 *
 * Build with `pkg-config --cflags --libs segsim-host`. */
#ifndef SEGSIM_HOST_H
#define SEGSIM_HOST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef _WIN32
#define SEGSIM_HOST_API
#else
#define SEGSIM_HOST_API __attribute__((visibility("default")))
#endif

#define SEGSIM_HOST_US INT64_C(1000000)
#define SEGSIM_HOST_MS INT64_C(1000000000)
#define SEGSIM_HOST_FOREVER INT64_MAX

/* A HAL numbers its pins as it likes, from 0. A call on any other number does nothing. */
enum { SEGSIM_HOST_PINS = 512, SEGSIM_HOST_NO_PIN = -1 };

typedef struct segsim_hal {
    void (*run)(void);                 /* the firmware. If it returns, the MCU stays as it is */
    int (*find_pin)(const char *name); /* for a name in --map: its number, or SEGSIM_HOST_NO_PIN */
    const char *example_pins[3];       /* a select, a clock and a data pin, for messages */
    uint32_t default_hz;               /* for --freq, or 0 */
    void *reserved[4];
} segsim_hal;

/* Returns the program's exit status. */
SEGSIM_HOST_API int segsim_host_main(const segsim_hal *hal, int argc, char **argv);

/* ---- Time ---- */

SEGSIM_HOST_API int64_t segsim_host_now(void);

/* Takes just this long, with no call time on top. A wait of 0 takes the call time. */
SEGSIM_HOST_API void segsim_host_wait(int64_t duration_ps);

/* The same, but it ends early once an interrupt has run, or would have but for the mask. */
SEGSIM_HOST_API void segsim_host_sleep(int64_t duration_ps);

/* A count of units such as SEGSIM_HOST_MS, or SEGSIM_HOST_FOREVER where that would overflow. */
static inline int64_t segsim_host_duration(uint64_t count, int64_t unit_ps)
{
    return count < (uint64_t)(INT64_MAX / unit_ps) ? (int64_t)count * unit_ps : SEGSIM_HOST_FOREVER;
}

/* What --freq says, or else the HAL's default. It takes no time. */
SEGSIM_HOST_API uint32_t segsim_host_hz(void);

/* ---- Pins ---- */

typedef enum segsim_host_mode {
    SEGSIM_HOST_UNSET, /* as after a reset: it floats */
    SEGSIM_HOST_INPUT,
    SEGSIM_HOST_OUTPUT,
    SEGSIM_HOST_OPEN_DRAIN,
    SEGSIM_HOST_PERIPHERAL /* an alternate function, such as the SPI's */
} segsim_host_mode;

typedef enum segsim_host_pull {
    SEGSIM_HOST_NO_PULL,
    SEGSIM_HOST_PULL_UP,
    SEGSIM_HOST_PULL_DOWN
} segsim_host_pull;

SEGSIM_HOST_API void segsim_host_configure(int pin, segsim_host_mode mode, segsim_host_pull pull);

/* Sets the output register of the pins in `mask` at one instant. Bit 0 is the pin `first`. */
SEGSIM_HOST_API void segsim_host_write(int first, uint32_t mask, uint32_t levels);
SEGSIM_HOST_API void segsim_host_toggle(int first, uint32_t mask);

/* Makes an output a PWM, with a period of 1 us or more, until the next write to it. */
SEGSIM_HOST_API void segsim_host_pwm(int pin, int64_t period_ps, int64_t high_ps);

/* The level of the pin's wire. A floating one reads low. */
SEGSIM_HOST_API bool segsim_host_read(int pin);

/* The pin that --map wires to the chip's clock, or to its data input. These take no time. */
SEGSIM_HOST_API int segsim_host_clock_pin(void);
SEGSIM_HOST_API int segsim_host_data_pin(void);

/* ---- The SPI, as a master ---- */

typedef struct segsim_host_spi {
    const char *name; /* as --spi takes it; it must stay valid */
    uint32_t hz;
    uint8_t mode; /* 0 to 3 */
    bool lsb_first;
    /* Without `has_pins`, the SPI is on the pins that are wired to the chip's bus, unless the
     * firmware has put those to another use. */
    bool has_pins;
    int sck, mosi, miso;
    bool pins_are_set_up; /* by the firmware, so only a pin in SEGSIM_HOST_PERIPHERAL mode counts */
    void *reserved[2];
} segsim_host_spi;

/* Turns an SPI on, with its clock at the idle level, and makes it the one that the next words use.
 */
SEGSIM_HOST_API void segsim_host_spi_start(const segsim_host_spi *spi);
SEGSIM_HOST_API void segsim_host_spi_stop(const segsim_host_spi *spi);

/* Clocks out the low `bits` of a word, and returns those read meanwhile. There is no call time, so
 * words follow each other with no gap. */
SEGSIM_HOST_API uint32_t segsim_host_spi_word(uint32_t word, unsigned bits);

/* ---- Interrupts. Of the pins that are wired to SDO, the last attached asks for them. ---- */

typedef enum segsim_host_trigger {
    SEGSIM_HOST_NEVER,
    SEGSIM_HOST_RISING,
    SEGSIM_HOST_FALLING,
    SEGSIM_HOST_BOTH_EDGES,
    SEGSIM_HOST_WHILE_LOW,
    SEGSIM_HOST_WHILE_HIGH
} segsim_host_trigger;

typedef void segsim_host_handler(int pin, bool level);

/* It also forgets an edge that is waiting. Handlers do not interrupt each other. */
SEGSIM_HOST_API void segsim_host_attach(int pin, segsim_host_trigger trigger,
                                        segsim_host_handler *handler);

/* An edge waits while the pins in `mask` are held, or while all interrupts are masked. The second
 * call returns how the mask was. */
SEGSIM_HOST_API void segsim_host_hold(int first, uint32_t mask, bool held);
SEGSIM_HOST_API bool segsim_host_mask(bool masked);
SEGSIM_HOST_API bool segsim_host_is_masked(void); /* takes no time */

/* ---- Telling the user. These take no time. ---- */

/* The firmware's own output. It goes to standard error. */
SEGSIM_HOST_API void segsim_host_print(const char *text, size_t size);

/* Draws the note mcu-not-simulated. `sentence` must stay valid. */
SEGSIM_HOST_API void segsim_host_not_simulated(const char *sentence);

/* Draws the warning mcu-hangs, where the MCU would never go on. Nor does the firmware. */
SEGSIM_HOST_API void segsim_host_hang(const char *sentence);

/* Ends the run with exit status 2, where the HAL cannot do what the firmware asks. */
SEGSIM_HOST_API void segsim_host_refuse(const char *cause);

#ifdef __cplusplus
}
#endif

#endif
