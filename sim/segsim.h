/* segsim: a pin-accurate simulator of ROHM's BU9795, BU97981, BU91510 and BU97601 LCD drivers.
 *
 * Put these calls behind your driver's GPIO, SPI and delay functions, and run it on the host:
 *
 *     segsim_config config = {.panel = "glass.json"};
 *     segsim_error error;
 *     segsim *lcd = segsim_open("bu9795afv", &config, &error);
 *
 *     segsim_set_pin(lcd, SEGSIM_CSB, false);
 *     segsim_spi_transfer(lcd, bytes, NULL, sizeof bytes);
 *     segsim_set_pin(lcd, SEGSIM_CSB, true);
 *     segsim_advance(lcd, SEGSIM_MS(20));
 *
 *     puts(segsim_text(lcd, "top"));
 *     segsim_close(lcd);
 *
 * Time is simulated, and passes only in these calls. Nothing here prints unasked or ends the
 * program: a call that fails says so, and segsim_last_error tells why. The firmware's own mistakes
 * are not failures but findings. segsim has no globals, so each chip, or bus of chips, may have a
 * thread. But cJSON has one, for its last error, so call segsim_open from one thread at a time.
 *
 * Not modelled: analog behaviour of the outputs, and temperature. To try the oscillator's
 * tolerance, set osc_hz to the limits that `segsim parts` lists. The frame layouts of BU91510 and
 * BU97601 are unconfirmed. The manual's page for each chip lists what is assumed.
 *
 * Build with `pkg-config --cflags --libs segsim`. */
#ifndef SEGSIM_H
#define SEGSIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SEGSIM_VERSION "0.1.0"
#ifdef _WIN32
#define SEGSIM_API
#else
#define SEGSIM_API __attribute__((visibility("default")))
#endif
#define SEGSIM_MESSAGE_SIZE 512

/* Time is a count of picoseconds, and may run to 50 days. */
#define SEGSIM_NS(n) ((int64_t)((n)*INT64_C(1000)))
#define SEGSIM_US(n) ((int64_t)((n)*INT64_C(1000000)))
#define SEGSIM_MS(n) ((int64_t)((n)*INT64_C(1000000000)))

typedef struct segsim segsim;
typedef struct segsim_state segsim_state;

/* Why a call failed, with the file and line where there is one. */
typedef struct segsim_error {
    char message[SEGSIM_MESSAGE_SIZE];
} segsim_error;

/* ---- Opening and closing ---- */

/* Start from all zeros, which gives the datasheet's typical conditions. */
typedef struct segsim_config {
    const char *panel;  /* a pin table, a JSON panel, or the name of a ready-made one */
    const char *layout; /* a frame layout, for a part on the SCE bus */
    double vdd, vlcd;   /* volts */
    double osc_hz;      /* the internal oscillator */
    bool start_running; /* the display is on from the start */
    bool no_diodes;     /* in the key matrix */
    const char *pins;   /* where the panel's pins are, as --pins takes it */
    /* A panel (JSON or a pin table) and a part file from memory, as strings in UTF-8. They need
     * last only until segsim_open returns. `panel`, or segsim_open's `part`, then names no file: it
     * is what messages call the text, and may be NULL. */
    const char *panel_text;
    const char *part_text;
    void *reserved[5];
} segsim_config;

/* The library's version, which may be later than this header's. */
SEGSIM_API const char *segsim_version(void);

/* A chip just after its power-on reset: deselected, with INHb high and its other inputs low.
 * `part` is a name, or the path of a part file, which ends in ".json". `config` and `error` may be
 * NULL. Returns NULL on failure. */
SEGSIM_API segsim *segsim_open(const char *part, const segsim_config *config, segsim_error *error);

/* Also closes its window and finishes its VCD; call segsim_finish_vcd first to learn whether that
 * worked. NULL is allowed. */
SEGSIM_API void segsim_close(segsim *chip);

SEGSIM_API const char *segsim_last_error(const segsim *chip);

/* Puts two chips on one bus, before any time has passed. From then on they share time, SCL and the
 * data line, and a call on either drives both. With `shared_select` they share that line too, as
 * chips on SCE may. Their SDO pins are wired together. More chips can join in the same way. */
SEGSIM_API bool segsim_share_bus(segsim *chip, segsim *other, bool shared_select);

/* ---- Driving the pins ---- */

typedef enum segsim_pin {
    SEGSIM_CSB = 0,
    SEGSIM_SCE = 0,
    SEGSIM_SCL = 1,
    SEGSIM_SD = 2,
    SEGSIM_SDI = 2,
    SEGSIM_INHB = 3,
    SEGSIM_OSC = 4, /* OSCIN, OSC or CLKIN */
    SEGSIM_PWMIN = 5
} segsim_pin;

typedef enum segsim_supply { SEGSIM_VDD, SEGSIM_VLCD } segsim_supply;

/* Drives a pin, then lets the pin delay pass. */
SEGSIM_API bool segsim_set_pin(segsim *chip, segsim_pin pin, bool level);

/* How long a GPIO write takes: 250 ns at first, and at least 1 ns. Set your processor's figure, or
 * bit-banged timing is checked against the wrong one. */
SEGSIM_API bool segsim_set_pin_delay(segsim *chip, int64_t delay_ps);

/* SDO, as a pull-up makes it read: false while a chip on the bus pulls it low. */
SEGSIM_API bool segsim_read_sdo(const segsim *chip);

/* Sets the rate, the mode (0 to 3) and the bit order for the whole bus, and puts SCL at its idle
 * level. At first they are 1 MHz, mode 0, and the chip's own order. */
SEGSIM_API bool segsim_spi_setup(segsim *chip, double hz, int mode, bool lsb_first);

/* Clocks bytes out on SCL and the data line, and SDO in. The select line is yours to drive. `out`
 * may be NULL for zeros, and `in` may be NULL. */
SEGSIM_API bool segsim_spi_transfer(segsim *chip, const uint8_t *out, uint8_t *in, size_t count);

SEGSIM_API bool segsim_advance(segsim *chip, int64_t duration_ps);
SEGSIM_API int64_t segsim_now(const segsim *chip);

/* Steps a supply. Before any time has passed, this is the level that it has always had. */
SEGSIM_API bool segsim_set_supply(segsim *chip, segsim_supply supply, double volts);

/* Declares the external clock as a frequency, which costs nothing per tick. 0 stops it. */
SEGSIM_API bool segsim_set_clock(segsim *chip, double hz);

/* Closes or opens the switch for a key, from 1 for KD1, on a part that scans keys. */
SEGSIM_API bool segsim_set_key(segsim *chip, int key, bool closed);

/* ---- Joining an emulator, which keeps the time itself ---- */

#define SEGSIM_NEVER INT64_MAX

/* A floating pin keeps its last level inside the chip, and its next level is no edge. It may draw
 * the findings `input-floating` and `undefined-input`, and a recorded VCD shows it as z. */
typedef enum segsim_pin_level {
    SEGSIM_LOW = 0,
    SEGSIM_HIGH = 1,
    SEGSIM_FLOATING = 2
} segsim_pin_level;

typedef struct segsim_pin_change {
    segsim *chip; /* whose pin it is: any chip on the bus, or NULL for that of the call */
    segsim_pin pin;
    segsim_pin_level level;
} segsim_pin_change;

/* Lets time pass up to `time_ps`, and then makes all the changes in one instant, in no order and
 * with no pin delay. With a `count` of 0 it only lets time pass. Levels at time 0 are where the
 * pins start, and no edges; share the bus before setting them. A VCD rounds times down to 1 ns.
 *
 * It fails, and changes nothing, if the time is before segsim_now, if a chip lacks its pin or is
 * not on the bus, or if one line is given two different levels. */
SEGSIM_API bool segsim_set_pins_at(segsim *chip, int64_t time_ps, const segsim_pin_change *changes,
                                   size_t count);

/* The first time after now at which segsim_read_sdo will give the other level, if the inputs stay
 * as they are, or else SEGSIM_NEVER. A declared clock runs on. Asking changes nothing. Ask again
 * after changing a pin, key, supply or clock of any chip on the bus. */
SEGSIM_API int64_t segsim_next_sdo_change(const segsim *chip);

/* ---- Looking at the result ---- */

typedef enum segsim_pixel_state {
    SEGSIM_NO_SUCH_PIXEL = -1,
    SEGSIM_DARK = 0,
    SEGSIM_LIT = 1,
    SEGSIM_UNKNOWN = 2 /* driven from RAM that was never written */
} segsim_pixel_state;

typedef enum segsim_severity { SEGSIM_NOTE, SEGSIM_WARNING, SEGSIM_ERROR } segsim_severity;

typedef struct segsim_finding {
    const char *code; /* "timing.tSCYC" */
    segsim_severity severity;
    int64_t time_ps; /* of the first occurrence, which the message tells of */
    uint64_t count;
    const char *message;
} segsim_finding;

/* A pixel such as "SEG1.COM0" or "S5.COM1". The drive starts on the clock tick after it is turned
 * on, so let some time pass first. */
SEGSIM_API segsim_pixel_state segsim_pixel(segsim *chip, const char *pixel);

/* What a field of the panel reads, valid until the next call of this. NULL if there is none such.
 */
SEGSIM_API const char *segsim_text(segsim *chip, const char *field);

/* Copies that text as snprintf does: at most `size` bytes, of which the last is a NUL. Returns the
 * length of the whole text in bytes, so `size` or more means that it was cut short. `buffer` may be
 * NULL if `size` is 0. On failure it returns -1, and leaves an empty string. */
SEGSIM_API int segsim_copy_text(segsim *chip, const char *field, char *buffer, size_t size);

/* The voltage on an output such as "COM0", "GPO1" or "LED2". NaN if it floats or is unknown. */
SEGSIM_API bool segsim_level(segsim *chip, const char *output, double *volts);

/* The duty, from 0 to 1, and the frequency of an output that is PWM now. Either may be NULL. */
SEGSIM_API bool segsim_pwm(segsim *chip, const char *output, double *duty, double *hz);

/* The findings as they would stand if the run ended now, in order of time. Any "cause.*" comes
 * first, and explains others. Returns how many there are. The list is valid until the next call of
 * this; `list` may be NULL. */
SEGSIM_API size_t segsim_findings(segsim *chip, const segsim_finding **list);

/* Prints them as `segsim run` does: causes first, with their symptoms folded beneath them, or else
 * "No findings." It flushes `out`, and fails if that has a write error. */
SEGSIM_API bool segsim_print_findings(segsim *chip, FILE *out);

/* ---- Saving and restoring ---- */

/* The state of a chip and of those on its bus. It lives in memory, belongs to those chips, and can
 * be restored any number of times, but not while a VCD or a window follows them. */
SEGSIM_API segsim_state *segsim_save(segsim *chip);
SEGSIM_API bool segsim_restore(segsim *chip, const segsim_state *state);
SEGSIM_API void segsim_free_state(segsim_state *state);

/* ---- Recording and watching ---- */

/* Records every pin from now on. The file appears when it is finished, and replaces only a VCD. One
 * that begins at time 0 can be the input of `segsim run` or of a scenario. */
SEGSIM_API bool segsim_record_vcd(segsim *chip, const char *path);
SEGSIM_API bool segsim_finish_vcd(segsim *chip);

/* Shows the glass live, before any time has passed, by starting `segsim view`: the program that the
 * environment variable SEGSIM names, or else `segsim` on the PATH. While the window is open, time
 * is held to real time, and keys clicked in it reach the chip as time passes. That program reads
 * the part and the panel itself, so this fails for a chip with a `part_text` or a `panel_text`. */
SEGSIM_API bool segsim_show(segsim *chip);

/* False once the user has closed the window. */
SEGSIM_API bool segsim_showing(segsim *chip);

#ifdef __cplusplus
}
#endif

#endif
