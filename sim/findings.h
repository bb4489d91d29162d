/* The log of what the firmware did wrong: a plain struct with one entry for each code.
 *
 * An event is reported at once. A condition that matters only if it lasts is pending from when it
 * begins. It becomes a finding if it ends after its grace time, or still holds at the end of the
 * run. So nothing is polled, and the log does not depend on how a run was cut into steps.
 *
 * Short bursts of a condition add up. The grace time that they use is given back at one fiftieth of
 * the time that passes, so a condition that keeps holding for over 2% of the time is reported. */
#ifndef SIM_FINDINGS_H
#define SIM_FINDINGS_H

#include "sim/util/units.h"

/* The causes come first here and have the time 0, so they come first in every list. */
#define FINDING_LIST(X)                                                \
    X(FINDING_SWAPPED_WIRES, "cause.swapped-wires", WARNING)           \
    X(FINDING_DEAD_LINE, "cause.dead-line", WARNING)                   \
    X(FINDING_SELECT_POLARITY, "cause.select-polarity", WARNING)       \
    X(FINDING_INHIBITED, "cause.inhibited", WARNING)                   \
    X(FINDING_GLITCH, "cause.glitch", WARNING)                         \
    X(FINDING_SPI_MODE, "cause.spi-mode", WARNING)                     \
    X(FINDING_SELECT_EARLY, "cause.select-early", WARNING)             \
    X(FINDING_BIT_ORDER, "cause.bit-order", WARNING)                   \
    X(FINDING_SELECT_PER_BYTE, "cause.select-per-byte", WARNING)       \
    X(FINDING_CODE_INSIDE_SELECT, "cause.code-inside-select", WARNING) \
    X(FINDING_BYTE_SWAP, "cause.byte-swap", WARNING)                   \
    X(FINDING_NIBBLE_SWAP, "cause.nibble-swap", WARNING)               \
    X(FINDING_ADDRESS_OFFSET, "cause.address-offset", WARNING)         \
    X(FINDING_WRONG_PART, "cause.wrong-part", WARNING)                 \
    X(FINDING_TSCYC, "timing.tSCYC", ERROR)                            \
    X(FINDING_TSHW, "timing.tSHW", ERROR)                              \
    X(FINDING_TSLW, "timing.tSLW", ERROR)                              \
    X(FINDING_TSDS, "timing.tSDS", ERROR)                              \
    X(FINDING_TSDH, "timing.tSDH", ERROR)                              \
    X(FINDING_TCSS, "timing.tCSS", ERROR)                              \
    X(FINDING_TCSH, "timing.tCSH", ERROR)                              \
    X(FINDING_TCHW, "timing.tCHW", ERROR)                              \
    X(FINDING_TR, "timing.tr", ERROR)                                  \
    X(FINDING_TF, "timing.tf", ERROR)                                  \
    X(FINDING_TDS, "timing.tDS", ERROR)                                \
    X(FINDING_TDH, "timing.tDH", ERROR)                                \
    X(FINDING_TCP, "timing.tCP", ERROR)                                \
    X(FINDING_TCS, "timing.tCS", ERROR)                                \
    X(FINDING_TCH, "timing.tCH", ERROR)                                \
    X(FINDING_TCLW, "timing.tCLW", ERROR)                              \
    X(FINDING_TCCYC, "timing.tCCYC", ERROR)                            \
    X(FINDING_TCHH, "timing.tCHH", ERROR)                              \
    X(FINDING_TCLWW, "timing.tCLWW", ERROR)                            \
    X(FINDING_TCLWR, "timing.tCLWR", ERROR)                            \
    X(FINDING_TC, "timing.tC", ERROR)                                  \
    X(FINDING_FCLK, "timing.fCLK", ERROR)                              \
    X(FINDING_FOSC3, "timing.fOSC3", ERROR)                            \
    X(FINDING_TDTY, "timing.tDTY", ERROR)                              \
    X(FINDING_FPWM, "timing.fPWM", ERROR)                              \
    X(FINDING_PWMPW, "timing.pwmPW", ERROR)                            \
    X(FINDING_FRAME_LENGTH, "frame-length", ERROR)                     \
    X(FINDING_RESERVED_MODE, "reserved-mode", ERROR)                   \
    X(FINDING_OVERVOLTAGE, "overvoltage", ERROR)                       \
    X(FINDING_NEGATIVE_SUPPLY, "negative-supply", ERROR)               \
    X(FINDING_NO_TRAFFIC, "no-traffic", WARNING)                       \
    X(FINDING_DISPLAY_NEVER_ON, "display-never-on", WARNING)           \
    X(FINDING_DISPLAY_LOST, "display-lost", WARNING)                   \
    X(FINDING_RAM_UNWRITTEN, "ram-unwritten", WARNING)                 \
    X(FINDING_BAD_ADDRESS, "bad-address", WARNING)                     \
    X(FINDING_BAD_PARAMETER, "bad-parameter", WARNING)                 \
    X(FINDING_UNKNOWN_COMMAND, "unknown-command", WARNING)             \
    X(FINDING_PARTIAL_BYTE, "partial-byte", WARNING)                   \
    X(FINDING_DATA_AS_COMMANDS, "data-as-commands", WARNING)           \
    X(FINDING_UNDEFINED_INPUT, "undefined-input", WARNING)             \
    X(FINDING_INPUT_FLOATING, "input-floating", WARNING)               \
    X(FINDING_INPUT_UNPOWERED, "input-unpowered", WARNING)             \
    X(FINDING_PADDING_SET, "padding-set", WARNING)                     \
    X(FINDING_UNREQUESTED_READ, "key-read-without-request", WARNING)   \
    X(FINDING_KEY_READ_SHORT, "key-read-short", WARNING)               \
    X(FINDING_KEY_READ_FAST, "key-read-fast", WARNING)                 \
    X(FINDING_POR_FAILED, "por-failed", WARNING)                       \
    X(FINDING_SHOWN_BEFORE_SET_UP, "shown-before-set-up", WARNING)     \
    X(FINDING_RESET_UNCERTAIN, "reset-uncertain", WARNING)             \
    X(FINDING_EARLY_TRANSFER, "early-transfer", WARNING)               \
    X(FINDING_SUPPLY_RANGE, "supply-range", WARNING)                   \
    X(FINDING_SUPPLY_ORDER, "supply-order", WARNING)                   \
    X(FINDING_INHB_DURING_POWER, "inhb-during-power", WARNING)         \
    X(FINDING_DRIVE_VOLTAGE, "drive-voltage", WARNING)                 \
    X(FINDING_REGULATOR_HEADROOM, "regulator-headroom", WARNING)       \
    X(FINDING_REGULATOR_WHILE_ON, "regulator-while-on", WARNING)       \
    X(FINDING_CLOCK_STOPPED, "clock-stopped", WARNING)                 \
    X(FINDING_CLOCK_UNUSED, "clock-unused", WARNING)                   \
    X(FINDING_CLOCK_PIN_HIGH, "clock-pin-high", WARNING)               \
    X(FINDING_DC_ON_GLASS, "dc-on-glass", WARNING)                     \
    X(FINDING_LIT_WHILE_OFF, "lit-while-off", WARNING)                 \
    X(FINDING_FLICKER, "flicker", WARNING)                             \
    X(FINDING_WEAK_CONTRAST, "weak-contrast", WARNING)                 \
    X(FINDING_GHOSTING, "ghosting", WARNING)                           \
    X(FINDING_LED_ON_SEGMENT, "led-on-segment", WARNING)               \
    X(FINDING_SHARED_PIN, "shared-pin", WARNING)                       \
    X(FINDING_INPUT_LEVEL, "input-level", WARNING)                     \
    X(FINDING_CAPTURE_CUT, "capture-cut", WARNING)                     \
    X(FINDING_MCU_WRITE_LOST, "mcu-write-lost", WARNING)               \
    X(FINDING_MCU_PIN_OVERRIDDEN, "mcu-pin-overridden", WARNING)       \
    X(FINDING_MCU_HANGS, "mcu-hangs", WARNING)                         \
    X(FINDING_RESET_WHILE_ON, "reset-while-on", NOTE)                  \
    X(FINDING_NO_SOFTWARE_RESET, "no-software-reset", NOTE)            \
    X(FINDING_PWM_FLASH, "pwm-flash", NOTE)                            \
    X(FINDING_POWER_OFF_EARLY, "power-off-early", NOTE)                \
    X(FINDING_BROWN_OUT, "brown-out", NOTE)                            \
    X(FINDING_LAYOUT_UNCONFIRMED, "layout-unconfirmed", NOTE)          \
    X(FINDING_COARSE_CAPTURE, "coarse-capture", NOTE)                  \
    X(FINDING_NOISY_SUPPLY, "noisy-supply", NOTE)                      \
    X(FINDING_DECODED_INPUT, "decoded-input", NOTE)                    \
    X(FINDING_VDD_ASSUMED, "vdd-assumed", NOTE)                        \
    X(FINDING_STARTS_MID_TRANSFER, "starts-mid-transfer", NOTE)        \
    X(FINDING_STARTS_MID_RUN, "starts-mid-run", NOTE)                  \
    X(FINDING_EARLIER_STATE, "earlier-state", NOTE)                    \
    X(FINDING_INPUT_RELEASED, "input-released", NOTE)                  \
    X(FINDING_MCU_SS_INPUT, "mcu-ss-input", NOTE)                      \
    X(FINDING_MCU_DIFFERS, "mcu-differs", NOTE)                        \
    X(FINDING_MCU_NOT_SIMULATED, "mcu-not-simulated", NOTE)            \
    X(FINDING_MCU_SPEED_ASSUMED, "mcu-speed-assumed", NOTE)            \
    X(FINDING_MCU_SPINS, "mcu-spins", NOTE)                            \
    X(FINDING_MCU_PIN_UNUSED, "mcu-pin-unused", NOTE)                  \
    X(FINDING_INHB_UNCHECKED, "inhb-unchecked", NOTE)                  \
    X(FINDING_KEY_READ_UNCHECKED, "key-read-unchecked", NOTE)          \
    X(FINDING_KEY_READ_TIGHT, "key-read-tight", NOTE)                  \
    X(FINDING_SHORT_FRAME, "short-frame", NOTE)                        \
    X(FINDING_SDO_UNEXPECTED, "sdo-unexpected", NOTE)                  \
    X(FINDING_OSCILLATOR_RANGE, "oscillator-range", NOTE)              \
    X(FINDING_UNREADABLE_TEXT, "unreadable-text", NOTE)                \
    X(FINDING_CLOCK_EXTENDED, "clock-extended", NOTE)

typedef enum {
#define X(id, code, severity) id,
    FINDING_LIST(X)
#undef X
        FINDING_COUNT
} finding_id;

typedef struct {
    bool has[FINDING_COUNT];
} finding_set;

typedef struct {
    uint64_t count;
    int64_t first_ps;
    int64_t pending_since_ps;
    int64_t grace_ps;
    int64_t used_ps,
        ended_ps; /* the grace time that earlier bursts used, and when the last ended */
    bool pending;
    bool is_symptom;                   /* a cause in the same log explains it */
    char message[SEGSIM_MESSAGE_SIZE]; /* of the first occurrence */
} finding_entry;

/* A time that breaks its limit. It ends at its finding's time. */
typedef struct {
    int64_t measured_ps, limit_ps; /* a limit of 0 is no breach */
} timing_breach;

typedef struct {
    finding_entry entries[FINDING_COUNT];
    timing_breach breach; /* of the finding that the observer is being told of */
    void (*observer)(void *context, finding_id id, int64_t time_ps); /* told of each occurrence */
    void *context;
} findings;

const char *finding_code(finding_id id);
segsim_severity finding_severity(finding_id id);
const char *severity_name(segsim_severity severity);
bool finding_is_cause(finding_id id);
bool finding_is_timing(finding_id id);

/* Adds the codes that match a glob such as "timing.*" to a set. False if none does. */
bool finding_match(const char *pattern, finding_set *set);

/* What to tell the user when none does. */
text_line finding_complaint(const char *pattern);

/* Macros, so that a message is put together only when it will be kept. */
#define REPORT_AT(log, id, time_ps, ...)             \
    do {                                             \
        if (findings_count(log, id, time_ps)) {      \
            findings_describe(log, id, __VA_ARGS__); \
        }                                            \
    } while (0)

#define BEGIN_CONDITION_AT(log, id, time_ps, grace_ps, ...)         \
    do {                                                            \
        if (findings_begin_condition(log, id, time_ps, grace_ps)) { \
            findings_describe(log, id, __VA_ARGS__);                \
        }                                                           \
    } while (0)

/* Each returns true where the entry now wants its message. */
SELDOM_CALLED bool findings_count(findings *log, finding_id id, int64_t time_ps);
bool findings_begin_condition(findings *log, finding_id id, int64_t time_ps, int64_t grace_ps);
void findings_describe(findings *log, finding_id id, const char *format, ...) PRINTF_LIKE(3, 4);

/* Takes over an entry of another log, whose message has its time already. */
void findings_adopt(findings *log, finding_id id, const finding_entry *entry);

void findings_end_condition(findings *log, finding_id id, int64_t time_ps);
void findings_confirm(findings *log, finding_id id); /* if it is pending */

/* Ends a pending condition as if it had never held. */
void findings_excuse(findings *log, finding_id id);

/* Gives every condition its whole grace time again. */
void findings_forget_bursts(findings *log);

/* Keeps the earlier bursts of one condition from adding to its present one. */
static inline void findings_forget_bursts_of(findings *log, finding_id id)
{
    log->entries[id].used_ps = 0;
}

/* What is pending now will be a finding, however soon it ends. */
static inline void findings_end_grace(findings *log, finding_id id)
{
    log->entries[id].grace_ps = 0;
}

static inline bool findings_have(const findings *log, finding_id id)
{
    return log->entries[id].count > 0;
}

/* The findings in order of first occurrence. Returns how many there are. */
size_t findings_list(const findings *log, finding_id order[FINDING_COUNT]);

/* The same, but with the symptoms moved up to stand right after their causes. */
size_t findings_list_folded(const findings *log, finding_id order[FINDING_COUNT]);

#endif
