/* The contract between the run loop and a chip model.
 *
 * A chip is a plain struct that begins with `chip`. It allocates nothing, does no I/O and has no
 * globals, so a copy of its bytes is a snapshot. */
#ifndef SIM_CHIP_H
#define SIM_CHIP_H

#include "sim/findings.h"
#include "sim/part.h"

enum { CHIP_SIZE_LIMIT = 5120, MAX_REGISTERS = 32 };

/* Everything that is fixed for a run. */
typedef struct {
    const part *part;
    const struct layout *layout;
    int32_t vdd_uv, vlcd_uv;
    int64_t oscillator_millihertz; /* at the typical corner */
    oscillator_corner corner;
    int64_t external_millihertz; /* declared from the start, or 0 */
    bool start_running;
    bool no_diodes;

    /* About the input */
    int64_t resolution_ps;
    bool timing_unknown;    /* the edges were made up from decoded bytes */
    bool resistors_unknown; /* a resistor that the input does not show may hold a line that is z */
    bool keys_unknown;      /* it was recorded on a board, with no channel for any key */
    input_set switched;     /* supplies known only as off and on, so with no ramp to judge */
    input_set recorded;     /* those that a capture has a channel for; a script records none */
    /* How far a sample of a supply may be from its real level; 0 for an exact supply */
    int32_t vdd_noise_uv, vlcd_noise_uv;

    /* About the glass */
    bool has_panel;
    pixel_set panel_pixels;
    segment_set led_segments;            /* the segment pins on which the panel has an LED */
    int32_t threshold_uv, saturation_uv; /* RMS, or 0 where the panel does not say */
} chip_setup;

typedef enum {
    EVENT_LOGIC, /* the logic inputs at one instant: `value` has their levels */
    /* `value` is the key_set that is closed. The chip sees it with the EVENT_LOGIC that must
     * follow, so that all changes of one instant arrive together. */
    EVENT_KEYS,
    EVENT_VDD, /* `value` microvolts, as an int32_t that may be negative */
    EVENT_VLCD,
    EVENT_OSC_HZ, /* `value` hundredths of a hertz; 0 withdraws the declaration */
    EVENT_RISE,   /* an edge of analog `input` took `value` picoseconds */
    EVENT_FALL,
    EVENT_END /* the input holds nothing more */
} event_kind;

typedef struct {
    int64_t time_ps;
    uint32_t value;
    union {
        uint16_t undriven; /* of EVENT_LOGIC: the pins that are x or z, or not yet driven */
        uint16_t input;    /* of EVENT_RISE and EVENT_FALL */
    };
    uint16_t kind; /* an event_kind */
} input_event;

#define UNDRIVEN_AT_START ((uint16_t)(INPUT_BIT(LOGIC_INPUTS) - 1))

/* Traffic as the receiver framed it. */
typedef struct {
    enum { TRANSFER_BEGINS, TRANSFER_BYTE, TRANSFER_ENDS } kind;
    int64_t time_ps;
    uint8_t value;     /* the device code, the byte, or the left-over bits (last one lowest) */
    uint8_t bit_count; /* how many bits of `value` there are */
} transfer_event;

/* A command, a frame or a key read, in the datasheet's names. */
typedef struct {
    int64_t time_ps;
    const char *name;
    const char *meaning;
    enum { NO_KEY_READ, KEY_READ, KEY_READ_INVALID, KEY_READ_HIDDEN } key_read;
    key_set keys;
} decoded_command;

typedef struct {
    void (*transfer)(void *context, const transfer_event *event); /* either may be NULL */
    void (*command)(void *context, const decoded_command *command);
    void *context;
} chip_observer;

/* What the chip has understood so far. The diagnosis compares readings of the input by it. */
typedef struct {
    uint64_t commands;     /* valid commands, or frames of a legal length */
    uint64_t odd_commands; /* valid ones that firmware seldom sends */
    uint64_t display_bits; /* those written to the display RAM */
    bool set_up;           /* a software reset came before any of those, or whole frames did */
    uint64_t frame_bits;   /* the length of the first frame, or 0 */
    bool frames_differ;    /* in length */
    uint8_t frame_kinds;   /* a bit for each DD that has come */
    bool mode_set;         /* since the last reset, a command has turned the display on or off */
} traffic_tally;

/* A write to the display RAM. */
typedef struct {
    int64_t end_ps; /* 0 before the first */
    pixel_set written, changed;
} ram_write;

typedef struct {
    const chip_setup *setup;
    const chip_observer *observer;
    findings *findings;
    int64_t now_ps;
    int64_t wake_ps;   /* before this instant, `advance` has nothing to do */
    int64_t margin_ps; /* a time that passes its limit by less than this needs judging */
    uint32_t levels;   /* of the logic inputs; an undriven one keeps its last */
    uint32_t undriven;
    key_set keys;            /* those that are closed */
    int32_t vdd_uv, vlcd_uv; /* a supply under 0 V is 0 V here */
    int32_t vdd_excess_uv,
        vlcd_excess_uv; /* its real level while that is under its rating, or else 0 */
    uint32_t declared_centihertz;
    traffic_tally tally;
    ram_write last_write;
} chip;

typedef enum {
    DISPLAY_UNPOWERED,
    DISPLAY_OFF,
    DISPLAY_INHIBITED,
    DISPLAY_ON,
    DISPLAY_UNKNOWN,
    DISPLAY_STATES
} display_state;

/* How a run's time has been spent so far. */
typedef struct {
    int64_t state_ps[DISPLAY_STATES];
    current_times currents;
} power_times;

typedef enum {
    FUNCTION_LCD,
    FUNCTION_GPO,
    FUNCTION_PWM,
    FUNCTION_PWM_PASSED, /* from PWMIN or CLKIN */
    FUNCTION_KEY_SCAN,
    FUNCTION_INPUT,
    FUNCTION_KEY_DATA,
    FUNCTION_COMMON, /* of a pin that can be a segment too */
    FUNCTION_UNKNOWN
} pin_function;

typedef struct {
    pin_function function;
    pin_name role;      /* "LED1", "KS3"; empty for an LCD pin */
    double duty;        /* the share of time that it is high, or that an LED pin sinks */
    int64_t millihertz; /* 0 for a steady level */
} pin_status;

typedef struct {
    pin_name name;
    int32_t value; /* -1: unknown */
    char meaning[56];
} register_status;

typedef struct {
    display_state display;
    pixel_set lit, unknown;
    struct {
        pixel_set lit;     /* in the visible half, whichever half it is now */
        pixel_set unknown; /* in either half */
        pixel_set blinking;
        int64_t millihertz;
    } over_a_blink;
    pixel_set ram, ram_known;
    uint8_t ram_duty;      /* on the SCE bus: the duty last sent, among those of its frame_format */
    uint8_t commons, bias; /* 4 and 3 for 1/4 duty, 1/3 bias */
    bool frame_inversion;
    bool all_off;             /* every segment is driven dark, whatever the RAM holds */
    int64_t frame_millihertz; /* 0 while nothing is scanned */
    int64_t frame_ps;
    int32_t span_uv;
    int32_t full_span_uv; /* before any contrast setting */
    pin_status pins[OUTPUT_COUNT];
    register_status registers[MAX_REGISTERS];
    uint8_t register_count;
    key_set keys_seen; /* those that a recorded SDO shows to be down */
    power_times power;
} chip_status;

/* Which changes the run loop stops for. Each takes in those before it. */
typedef enum {
    DETAIL_STATE,
    DETAIL_DUTY, /* where a PWM takes a new setting */
    DETAIL_LCD,
    DETAIL_ALL
} change_detail;

typedef struct chip_model {
    void (*start)(chip *chip);
    /* `changed` inputs have a new level or a first one; of those, `edges` had a level before.
     * The keys may have moved too. Returns false where neither they, SCL nor the data line can
     * have moved an output. */
    bool (*logic)(chip *chip, uint32_t changed, uint32_t edges);
    void (*event)(chip *chip, const input_event *event); /* every other kind but EVENT_KEYS */
    void (*advance)(chip *chip); /* to now_ps, which is not past next_change(DETAIL_STATE) */
    int64_t (*next_change)(const chip *chip, change_detail detail);
    void (*outputs)(const chip *chip, int32_t levels_uv[OUTPUT_COUNT]);
    void (*status)(const chip *chip, chip_status *status);
    void (*conclude)(chip *chip); /* reports what only the end of a run can tell */
    /* Of a part that takes frames: changes those control fields that the setup's glass needs, to be
     * on */
    void (*suit_glass)(const chip_setup *setup, uint16_t control[]);
} chip_model;

typedef struct {
    uint8_t bytes[4];
    uint8_t count;
} command_bytes;

/* What a host sends to write to a part that takes commands. Its RAM has a nibble at each address,
 * with the first common in the highest bit. */
typedef struct host_commands {
    command_bytes reset, display_on;
    command_bytes write_from_0; /* after the reset */
    uint8_t address_count;
    /* What comes before the data for an address, on a chip in this state. It may choose a lower
     * one. */
    command_bytes (*begin_write)(const chip *chip, unsigned *address);
    /* What sets the lowest duty that reaches these pixels. It is empty if the reset has done so,
     * and NULL on a part with one duty. */
    command_bytes (*choose_duty)(const pixel_set *pixels);
} host_commands;

static inline command_bytes commands_for_duty(const host_commands *commands,
                                              const pixel_set *pixels)
{
    return commands->choose_duty ? commands->choose_duty(pixels) : (command_bytes){0};
}

static inline bool chip_input(const chip *chip, input_id input)
{
    return bit(chip->levels, input);
}

/* The internal oscillator's frequency, at the run's corner and the present VDD. */
int64_t chip_oscillator(const chip *chip);

#define REPORT(chip, id, ...) REPORT_AT((chip)->findings, id, (chip)->now_ps, __VA_ARGS__)

/* Keeps a condition pending while it holds, and ends it when it does not. */
#define WATCH(chip, id, holds, grace_ps, ...)                                                \
    do {                                                                                     \
        if (holds) {                                                                         \
            BEGIN_CONDITION_AT((chip)->findings, id, (chip)->now_ps, grace_ps, __VA_ARGS__); \
        } else {                                                                             \
            findings_end_condition((chip)->findings, id, (chip)->now_ps);                    \
        }                                                                                    \
    } while (0)

/* Names a command for those who listen. The text costs nothing when nobody does. */
#define DECODED(chip, name, ...)                   \
    do {                                           \
        if ((chip)->observer->command) {           \
            chip_decoded(chip, name, __VA_ARGS__); \
        }                                          \
    } while (0)

void chip_decoded(const chip *chip, const char *name, const char *format, ...) PRINTF_LIKE(3, 4);

static inline void chip_transfer(const chip *chip, transfer_event event)
{
    if (chip->observer->transfer) {
        const transfer_event timed = {.kind = event.kind,
                                      .time_ps = chip->now_ps,
                                      .value = event.value,
                                      .bit_count = event.bit_count};
        chip->observer->transfer(chip->observer->context, &timed);
    }
}

/* Adds a register to a status. */
void status_register(chip_status *status, const char *name, bool known, int32_t value,
                     const char *format, ...) PRINTF_LIKE(5, 6);

/* Gives a pin a function other than LCD drive. `number` 0 leaves the role unnumbered. */
pin_status *status_pin(chip_status *status, unsigned output, pin_function function,
                       const char *role, unsigned number);

const char *display_state_name(display_state state);
const char *pin_function_name(pin_function function);

#endif
