#include "sim/findings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/pattern.h"
#include "sim/util/suggest.h"
#include "sim/util/text.h"

enum { RECOVERY_RATIO = 50 }; /* the quiet time that gives back one unit of grace time */

static const struct {
    const char *code;
    segsim_severity severity;
} catalogue[FINDING_COUNT] = {
#define X(id, text, level) [id] = {.code = (text), .severity = SEGSIM_##level},
    FINDING_LIST(X)
#undef X
};

const char *finding_code(finding_id id)
{
    return catalogue[id].code;
}

segsim_severity finding_severity(finding_id id)
{
    return catalogue[id].severity;
}

const char *severity_name(segsim_severity severity)
{
    static const char *const names[] = {
        [SEGSIM_NOTE] = "note", [SEGSIM_WARNING] = "warning", [SEGSIM_ERROR] = "error"};
    return names[severity];
}

bool finding_is_cause(finding_id id)
{
    return text_starts_with(catalogue[id].code, "cause.");
}

bool finding_is_timing(finding_id id)
{
    return text_starts_with(catalogue[id].code, "timing.");
}

text_line finding_complaint(const char *pattern)
{
    suggestion guess = {.typed = pattern};

    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        suggestion_offer(&guess, catalogue[id].code);
    }
    return line_of("no finding has the code '%.60s'%s", pattern, suggestion_text(&guess, "").text);
}

bool finding_match(const char *pattern, finding_set *set)
{
    bool any = false;

    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        if (pattern_matches(pattern, catalogue[id].code, true)) {
            set->has[id] = true;
            any = true;
        }
    }
    return any;
}

bool findings_count(findings *log, finding_id id, int64_t time_ps)
{
    finding_entry *const entry = &log->entries[id];
    if (log->observer) {
        log->observer(log->context, id, time_ps);
    }
    if (entry->count++ > 0) {
        return false;
    }
    entry->first_ps = time_ps;
    return true;
}

bool findings_begin_condition(findings *log, finding_id id, int64_t time_ps, int64_t grace_ps)
{
    finding_entry *const entry = &log->entries[id];
    if (entry->pending) {
        /* The message tells of the condition as it is when its grace runs out. */
        const bool in_grace = time_ps - entry->pending_since_ps < entry->grace_ps;
        entry->grace_ps = min64(entry->grace_ps, grace_ps);
        return entry->count == 0 && in_grace;
    }
    const int64_t quiet_ps = max64(time_ps - entry->ended_ps, 0);
    entry->used_ps = max64(entry->used_ps - quiet_ps / RECOVERY_RATIO, 0);
    entry->pending = true;
    entry->pending_since_ps = time_ps;
    entry->grace_ps = grace_ps;
    return entry->count == 0;
}

void findings_describe(findings *log, finding_id id, const char *format, ...)
{
    finding_entry *const entry = &log->entries[id];
    const int64_t time_ps = entry->count > 0 ? entry->first_ps : entry->pending_since_ps;
    const size_t used =
        (size_t)snprintf(entry->message, sizeof entry->message, "At %s: ", time_text(time_ps).text);
    const size_t start = time_ps > 0 ? used : 0;

    va_list arguments;
    va_start(arguments, format);
    vsnprintf(entry->message + start, sizeof entry->message - start, format, arguments);
    va_end(arguments);
    text_sanitize(entry->message);
}

void findings_adopt(findings *log, finding_id id, const finding_entry *entry)
{
    if (log->entries[id].count == 0) {
        findings_count(log, id, entry->first_ps);
    }
    log->entries[id].count = entry->count;
    memcpy(log->entries[id].message, entry->message, sizeof entry->message);
}

void findings_end_condition(findings *log, finding_id id, int64_t time_ps)
{
    finding_entry *const entry = &log->entries[id];
    if (!entry->pending) {
        return;
    }
    /* A state between two changes of one instant is no burst. */
    const int64_t held_ps = time_ps - entry->pending_since_ps;
    entry->used_ps += held_ps;
    entry->ended_ps = time_ps;
    if (entry->grace_ps == 0 || (held_ps > 0 && entry->used_ps >= entry->grace_ps)) {
        findings_confirm(log, id);
    }
    entry->pending = false;
}

void findings_confirm(findings *log, finding_id id)
{
    finding_entry *const entry = &log->entries[id];
    if (entry->pending) {
        findings_excuse(log, id);
        findings_count(log, id, entry->pending_since_ps);
    }
}

void findings_excuse(findings *log, finding_id id)
{
    log->entries[id].pending = false;
    log->entries[id].used_ps = 0;
}

void findings_forget_bursts(findings *log)
{
    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        log->entries[id].used_ps = 0;
    }
}

typedef struct {
    int64_t first_ps;
    finding_id id;
} occurrence;

static int by_time(const void *a, const void *b)
{
    const occurrence *const first = a;
    const occurrence *const second = b;

    if (first->first_ps != second->first_ps) {
        return compare_numbers(first->first_ps, second->first_ps);
    }
    return compare_numbers(first->id, second->id);
}

size_t findings_list(const findings *log, finding_id order[FINDING_COUNT])
{
    occurrence found[FINDING_COUNT];
    size_t count = 0;

    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        if (findings_have(log, id)) {
            found[count++] = (occurrence){.first_ps = log->entries[id].first_ps, .id = id};
        }
    }
    qsort(found, count, sizeof *found, by_time);
    for (size_t i = 0; i < count; i++) {
        order[i] = found[i].id;
    }
    return count;
}

size_t findings_list_folded(const findings *log, finding_id order[FINDING_COUNT])
{
    finding_id by_first_time[FINDING_COUNT];
    const size_t count = findings_list(log, by_first_time);
    size_t placed = 0;

    for (size_t i = 0; i < count; i++) {
        if (finding_is_cause(by_first_time[i]) || log->entries[by_first_time[i]].is_symptom) {
            order[placed++] = by_first_time[i];
        }
    }
    for (size_t i = 0; i < count; i++) {
        if (!finding_is_cause(by_first_time[i]) && !log->entries[by_first_time[i]].is_symptom) {
            order[placed++] = by_first_time[i];
        }
    }
    return count;
}
