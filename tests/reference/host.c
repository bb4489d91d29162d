/* The host's wires. Levels that are set with no wait between them change at one instant. */
#include "tests/reference/host.h"

#include "tests/support.h"

int host_pick(host *host, int count)
{
    return (int)(random_next(&host->random) % (uint32_t)count);
}

bool host_chance(host *host, int percent)
{
    return host_pick(host, 100) < percent;
}

void host_note(host *host, const char *format, ...)
{
    char text[DUEL_NOTE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    duel_note(&host->duel, host->now_ps, text);
}

void host_set(host *host, input_id input, bool level)
{
    host->inputs = with_bit(host->inputs, input, level);
}

void host_wait(host *host, int64_t duration_ps)
{
    const int64_t end_ps = host->now_ps + duration_ps;
    while (host->now_ps < end_ps) {
        int64_t next_ps = end_ps;
        for (square_wave *wave = host->waves; wave < host->waves + 2; wave++) {
            if (wave->high_ps && wave->next_ps <= host->now_ps) {
                const bool rises = !bit(host->inputs, wave->input);
                host_set(host, wave->input, rises);
                wave->next_ps = host->now_ps + (rises ? wave->high_ps : wave->low_ps);
            }
            next_ps = wave->high_ps ? min64(next_ps, wave->next_ps) : next_ps;
        }
        if (host->inputs != host->duel.ref.inputs) {
            duel_apply(&host->duel, host->now_ps, EVENT_LOGIC, host->inputs);
        }
        host->now_ps = next_ps;
    }
    duel_advance(&host->duel, end_ps);
}

void host_add(bit_list *list, int value, int count)
{
    while (count-- > 0 && list->count < (int)COUNT_OF(list->bits)) {
        list->bits[list->count++] = value >> count & 1;
    }
}

/* As a script writes them: whole bytes in hex, then the bits left over. */
static void describe(const bit_list *list, bool lsb_first, char *text, size_t size)
{
    int at = 0;
    for (; at + 8 <= list->count; at += 8) {
        int byte = 0;
        for (int i = 0; i < 8; i++) {
            byte |= list->bits[at + i] << (lsb_first ? i : 7 - i);
        }
        append_text(text, size, " %02X", byte);
    }
    for (const char *plus = " +"; at < list->count; at++, plus = "") {
        append_text(text, size, "%s%d", plus, list->bits[at]);
    }
}

typedef struct {
    bool idle_high;
    bool crowded; /* some pauses are left out, as a slow logic analyser would see it */
    int64_t half_ps;
} bus_style;

/* A pause that may be left out, or stretched to the very instant of a clock tick. */
static void pause_bus(host *host, const bus_style *style, bool optional)
{
    if (optional && style->crowded && host_chance(host, 50)) {
        return;
    }
    if (style->crowded && host_chance(host, 20)) {
        const square_wave *const clock = &host->waves[0];
        const bool external = clock->high_ps && clock->next_ps > host->now_ps;
        host_wait(host,
                  (external ? clock->next_ps : ref_next_tick(&host->duel.ref)) - host->now_ps);
    } else {
        host_wait(host, style->half_ps);
    }
}

static void clock_out(host *host, const bus_style *style, const bit_list *list)
{
    for (int i = 0; i < list->count; i++) {
        const bool falls = bit(host->inputs, INPUT_CLOCK);
        host_set(host, INPUT_CLOCK, false);
        host_set(host, INPUT_DATA, list->bits[i]);
        pause_bus(host, style, !falls && i == 0);
        host_set(host, INPUT_CLOCK, true);
        if (i + 1 < list->count || !style->idle_high) {
            pause_bus(host, style, false);
        }
    }
    if (list->count > 0) {
        host_set(host, INPUT_CLOCK, style->idle_high);
    }
}

void host_transfer(host *host, const bit_list *code, const bit_list *payload)
{
    const bool active = host->part->family->select_level;
    bus_style style;
    style.idle_high = host_chance(host, 50);
    style.crowded = host_chance(host, 25);
    style.half_ps = 1 + host_pick(host, (int)host->tick_ps / (host_chance(host, 50) ? 1 : 30));

    char text[DUEL_NOTE_SIZE] = "";
    describe(code, active, text, sizeof text);
    append_text(text, sizeof text, code->count ? ":" : "");
    describe(payload, active, text, sizeof text);
    host_note(host, "mode %d%s%s", style.idle_high ? 3 : 0, style.crowded ? " crowded" : "", text);

    if (code->count == 0 && !active) {
        host_set(host, INPUT_CLOCK, style.idle_high);
        pause_bus(host, &style, false);
    }
    clock_out(host, &style, code);
    pause_bus(host, &style, false);
    host_set(host, INPUT_SELECT, active);
    pause_bus(host, &style, payload->count > 0);
    clock_out(host, &style, payload);
    pause_bus(host, &style, payload->count > 0);
    host_set(host, INPUT_SELECT, !active);
    pause_bus(host, &style, false);
}
