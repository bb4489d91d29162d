#include "sim/findings.h"

#include <stdio.h>

#include "sim/util/os.h"
#include "sim/util/text.h"

_Static_assert(FINDING_COUNT <= 64, "a set of findings is a uint64_t");

static const struct {
    const char *code;
    segsim_severity severity;
} catalogue[FINDING_COUNT] = {
#define X(id, code, severity) {code, SEGSIM_##severity},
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

bool finding_match(const char *pattern, uint64_t *set)
{
    uint64_t matches = 0;
    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        matches = with_bit(matches, id, os_glob_matches(pattern, catalogue[id].code, true));
    }
    *set |= matches;
    return matches != 0;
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

void findings_end_condition(findings *log, finding_id id, int64_t time_ps)
{
    finding_entry *const entry = &log->entries[id];
    if (entry->pending && time_ps - entry->pending_since_ps >= entry->grace_ps) {
        findings_confirm(log, id);
    }
    entry->pending = false;
}

void findings_confirm(findings *log, finding_id id)
{
    finding_entry *const entry = &log->entries[id];
    if (entry->pending) {
        entry->pending = false;
        findings_count(log, id, entry->pending_since_ps);
    }
}

size_t findings_list(const findings *log, finding_id order[FINDING_COUNT])
{
    size_t count = 0;
    for (finding_id id = 0; id < FINDING_COUNT; id++) {
        if (!findings_have(log, id)) {
            continue;
        }
        size_t place = count++;
        for (; place > 0 && log->entries[order[place - 1]].first_ps > log->entries[id].first_ps;
             place--) {
            order[place] = order[place - 1];
        }
        order[place] = id;
    }
    return count;
}
