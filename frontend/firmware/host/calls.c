#include "frontend/firmware/host/calls.h"

#include <stdio.h>
#include <stdlib.h>

#include "frontend/firmware/host/turns.h"
#include "sim/util/os.h"

enum { EXIT_REFUSED = 2, EARLY_CALL_LIMIT = 1000000 };

/* One call of the firmware's. `perform` reads only the members that it needs. */
typedef struct call {
    int64_t (*perform)(const struct call *call);
    bool takes_call_time;
    int pin;
    uint32_t mask, value;
    int64_t duration_ps, high_ps;
    segsim_host_mode mode;
    segsim_host_pull pull;
    segsim_host_trigger trigger;
    segsim_host_handler *handler;
    segsim_host_spi spi;
    const char *text;
} call;

static host_mcu *mcu;
static void (*firmware)(void);
static bool run_has_ended;
static int final_status;

/* Copies that can be read outside the firmware's turn. */
static uint32_t clock_hz;
static int clock_pin = SEGSIM_HOST_NO_PIN, data_pin = SEGSIM_HOST_NO_PIN;

/* A C++ constructor runs before main has read --map, so its calls are kept for the start of the
 * run. Each returns 0 to it. */
static call *early_calls;
static size_t early_count, early_capacity;

_Noreturn static void abandon(const char *cause)
{
    fprintf(stderr, "segsim: %s\n", cause);
    _Exit(EXIT_REFUSED);
}

static int64_t make(call call)
{
    if (!turns_is_firmware() && run_has_ended) {
        return 0; /* a destructor, which would never run on an MCU */
    }
    if (!turns_have_started()) {
        if (early_count == EARLY_CALL_LIMIT ||
            !GROW(early_calls, early_capacity, early_count + 1)) {
            abandon("a constructor waits for a pin or for the time, which stand still before main; "
                    "move that code into the firmware's set-up");
        }
        early_calls[early_count++] = call;
        return 0;
    }
    if (!turns_is_firmware()) {
        abandon("the firmware calls its HAL from a second thread; it must keep to one");
    }
    turns_enter();
    if (call.takes_call_time) {
        time_wait(mcu, mcu->call_ps);
    }
    const int64_t result = call.perform(&call);
    turns_leave();
    return result;
}

/* ---- Time ---- */

static int64_t perform_now(const call *call)
{
    (void)call;
    return mcu->link.now_ps;
}

int64_t segsim_host_now(void)
{
    return make((call){.perform = perform_now, .takes_call_time = true});
}

static int64_t perform_wait(const call *call)
{
    time_wait(mcu, call->duration_ps > 0 ? call->duration_ps : mcu->call_ps);
    return 0;
}

void segsim_host_wait(int64_t duration_ps)
{
    make((call){.perform = perform_wait, .duration_ps = duration_ps});
}

static int64_t perform_sleep(const call *call)
{
    time_sleep(mcu, call->duration_ps > 0 ? call->duration_ps : mcu->call_ps, NULL);
    return 0;
}

void segsim_host_sleep(int64_t duration_ps)
{
    make((call){.perform = perform_sleep, .duration_ps = duration_ps});
}

uint32_t segsim_host_hz(void)
{
    return clock_hz;
}

/* ---- Pins ---- */

static int64_t perform_configure(const call *call)
{
    pins_configure(mcu, call->pin, call->mode, call->pull);
    return 0;
}

void segsim_host_configure(int pin, segsim_host_mode mode, segsim_host_pull pull)
{
    make((call){.perform = perform_configure,
                .takes_call_time = true,
                .pin = pin,
                .mode = mode,
                .pull = pull});
}

static int64_t perform_write(const call *call)
{
    pins_write(mcu, call->pin, call->mask, call->value);
    return 0;
}

void segsim_host_write(int first, uint32_t mask, uint32_t levels)
{
    make((call){.perform = perform_write,
                .takes_call_time = true,
                .pin = first,
                .mask = mask,
                .value = levels});
}

static int64_t perform_toggle(const call *call)
{
    pins_toggle(mcu, call->pin, call->mask);
    return 0;
}

void segsim_host_toggle(int first, uint32_t mask)
{
    make((call){.perform = perform_toggle, .takes_call_time = true, .pin = first, .mask = mask});
}

static int64_t perform_pwm(const call *call)
{
    pins_start_pwm(mcu, call->pin, call->duration_ps, call->high_ps);
    return 0;
}

void segsim_host_pwm(int pin, int64_t period_ps, int64_t high_ps)
{
    make((call){.perform = perform_pwm,
                .takes_call_time = true,
                .pin = pin,
                .duration_ps = period_ps,
                .high_ps = high_ps});
}

static int64_t perform_read(const call *call)
{
    return pins_read(mcu, call->pin);
}

bool segsim_host_read(int pin)
{
    return make((call){.perform = perform_read, .takes_call_time = true, .pin = pin}) != 0;
}

int segsim_host_clock_pin(void)
{
    return clock_pin;
}

int segsim_host_data_pin(void)
{
    return data_pin;
}

/* ---- The SPI ---- */

static int64_t perform_spi_start(const call *call)
{
    host_spi_start(mcu, &call->spi);
    return 0;
}

void segsim_host_spi_start(const segsim_host_spi *spi)
{
    make((call){.perform = perform_spi_start, .takes_call_time = true, .spi = *spi});
}

static int64_t perform_spi_stop(const call *call)
{
    host_spi_stop(mcu, &call->spi);
    return 0;
}

void segsim_host_spi_stop(const segsim_host_spi *spi)
{
    make((call){.perform = perform_spi_stop, .takes_call_time = true, .spi = *spi});
}

static int64_t perform_spi_word(const call *call)
{
    return host_spi_word(mcu, call->value, call->mask);
}

uint32_t segsim_host_spi_word(uint32_t word, unsigned bits)
{
    return (uint32_t)make((call){.perform = perform_spi_word, .value = word, .mask = bits});
}

/* ---- Interrupts ---- */

static int64_t perform_attach(const call *call)
{
    const bool turns_on = call->trigger != SEGSIM_HOST_NEVER;

    if (host_wire_from_sdo(&mcu->wires, call->pin) &&
        (turns_on || call->pin == mcu->interrupt.pin)) {
        mcu->interrupt.pin = call->pin;
        mcu->interrupt.trigger = call->trigger;
        mcu->interrupt.handler = call->handler;
        mcu->interrupt.edge_waiting = false;
        time_interrupt(mcu);
    }
    return 0;
}

void segsim_host_attach(int pin, segsim_host_trigger trigger, segsim_host_handler *handler)
{
    make((call){.perform = perform_attach,
                .takes_call_time = true,
                .pin = pin,
                .trigger = trigger,
                .handler = handler});
}

static int64_t perform_hold(const call *call)
{
    for (size_t i = 0; i < mcu->wires.sdo_count; i++) {
        const int pin = mcu->wires.sdo[i].pin;
        const int64_t place = (int64_t)pin - call->pin;
        if (place >= 0 && place < 32 && bit(call->mask, (unsigned)place)) {
            mcu->pins[pin].held = call->value;
        }
    }
    time_interrupt(mcu);
    return 0;
}

void segsim_host_hold(int first, uint32_t mask, bool held)
{
    make((call){.perform = perform_hold,
                .takes_call_time = true,
                .pin = first,
                .mask = mask,
                .value = held});
}

static int64_t perform_mask(const call *call)
{
    const bool before = mcu->interrupt.masked;

    mcu->interrupt.masked = call->value;
    time_interrupt(mcu);
    return before;
}

bool segsim_host_mask(bool masked)
{
    return make((call){.perform = perform_mask, .takes_call_time = true, .value = masked}) != 0;
}

static int64_t perform_is_masked(const call *call)
{
    (void)call;
    return mcu->interrupt.masked;
}

bool segsim_host_is_masked(void)
{
    return make((call){.perform = perform_is_masked}) != 0;
}

/* ---- Telling the user ---- */

void segsim_host_print(const char *text, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        const unsigned char byte = (unsigned char)text[i];
        const bool is_control = (byte < ' ' && byte != '\n' && byte != '\t') || byte == 0x7F;
        if (byte != '\r') {
            fputc(is_control ? '?' : byte, stderr);
        }
    }
}

static int64_t perform_not_simulated(const call *call)
{
    REPORT_AT(&mcu->log, FINDING_MCU_NOT_SIMULATED, mcu->link.now_ps, "%s", call->text);
    return 0;
}

void segsim_host_not_simulated(const char *sentence)
{
    make((call){.perform = perform_not_simulated, .text = sentence});
}

static int64_t perform_hang(const call *call)
{
    time_hang(mcu, call->text);
}

void segsim_host_hang(const char *sentence)
{
    make((call){.perform = perform_hang, .text = sentence});
}

static int64_t perform_refusal(const call *call)
{
    time_refuse(mcu, call->text);
}

void segsim_host_refuse(const char *cause)
{
    if (!turns_have_started()) {
        abandon(line_of("%s", cause).text);
    }
    make((call){.perform = perform_refusal, .text = cause});
}

/* ---- The firmware's start and end ---- */

_Noreturn static void idle(void)
{
    for (;;) {
        segsim_host_wait(SEGSIM_HOST_FOREVER);
    }
}

/* A plain exit would end the program with no verdict, and perhaps with the status of a pass. */
_Noreturn void __wrap_exit(int status)
{
    if (run_has_ended && !turns_is_firmware()) { /* on Windows, main returns to a call of exit */
        os_end_program(final_status);
    }
    if (status != 0 || !turns_is_firmware()) {
        segsim_host_refuse(line_of("the firmware called exit(%d)", status).text);
    }
    idle();
}

static void run_firmware(void)
{
    for (size_t i = 0; i < early_count; i++) {
        make(early_calls[i]);
    }
    firmware();
    idle();
}

static void stand_in(void)
{
    if (mcu->interrupt.masked || mcu->interrupt.running) {
        time_hang(mcu, mcu->interrupt.running
                           ? "The firmware spins in an interrupt handler, which so never returns."
                           : "The firmware spins with interrupts masked, as an error handler does, "
                             "so it has stopped for good.");
    }
    REPORT_AT(
        &mcu->log, FINDING_MCU_SPINS, mcu->link.now_ps,
        "The firmware runs on with no call to its HAL, so it is taken to be waiting for an "
        "interrupt, or to have stopped. If it is only a long calculation, call a delay or the "
        "clock within it.");
    time_sleep(mcu, SEGSIM_HOST_FOREVER, turns_spin_has_ended);
}

bool calls_start(host_mcu *target, const segsim_hal *hal, segsim_error *error)
{
    if (!turns_have_started()) {
        mcu = target;
        firmware = hal->run;
        clock_hz = mcu->hz;
        clock_pin = mcu->wires.inputs[INPUT_CLOCK].pin;
        data_pin = mcu->wires.inputs[INPUT_DATA].pin;
    }
    return turns_start(run_firmware, stand_in, error);
}

void calls_finish(int status)
{
    final_status = status;
    run_has_ended = true;
}
