#include "frontend/scenario/workers.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "frontend/scenario/handover.h"
#include "sim/util/files.h"

enum { LOG_LIMIT = 1 << 20, HTML_LIMIT = 16 << 20 };

typedef struct {
    scenario_job job;
    suite_entry *entry;
    const guarded_input *known; /* the files that were protected when it started */
    os_task task;               /* 0 while this worker is free */
    FILE *handover;
} worker;

static int do_job(void *context)
{
    const worker *const self = context;
    scenario_job job = self->job;
    output_set outputs = {.outer_inputs = self->known};
    segsim_error error;

    job.outputs = &outputs;

    const scenario_outcome outcome = scenario_run(&job);
    const bool handed_over = handover_write(self->handover, &outputs, &error);
    if (!handed_over) {
        fprintf(job.log, "    %s\n", error.message);
    }
    outputs_free(&outputs);
    return fflush(job.log) == 0 && (!job.html || fflush(job.html) == 0) && handed_over
               ? (int)outcome
               : SCENARIO_BROKEN;
}

static void release(worker *self)
{
    if (self->job.log) {
        fclose(self->job.log);
    }
    if (self->job.html) {
        fclose(self->job.html);
    }
    if (self->handover) {
        fclose(self->handover);
    }
    *self = (worker){0};
}

static bool start(worker *self, const suite *suite, size_t index, bool update, output_set *outputs,
                  segsim_error *error)
{
    suite_entry *const entry = &suite->entries[index];

    *self = (worker){
        .job = {.path = entry->path,
                .folder = entry->folder,
                .firmware = suite->firmware,
                .update = update,
                .outputs = outputs,
                .log = os_temporary_file(),
                .html = suite->wants_html ? os_temporary_file() : NULL,
                .number = index},
        .entry = entry,
        .known = outputs->inputs,
        .handover = os_temporary_file(),
    };
    if (self->job.log && self->handover && (self->job.html || !suite->wants_html)) {
        self->task = os_start_task(do_job, self);
    }
    if (self->task <= 0) {
        set_error(error, "cannot start a scenario, or make its temporary files: %s",
                  strerror(errno));
        release(self);
    }
    return self->task > 0;
}

static char *read_log(FILE *log, bool ended_well)
{
    char *const text = malloc(LOG_LIMIT + 1);

    if (!text) {
        return NULL; /* out of memory */
    }
    rewind(log);
    const size_t size = fread(text, 1, LOG_LIMIT, log);
    const bool whole = size < LOG_LIMIT;
    text[size] = '\0';
    char *const read =
        text_allocate("%s%s%s", text, whole ? "" : "\n    The log is cut off at 1 MiB.\n",
                      ended_well ? "" : "    Its process crashed or was killed.\n");
    free(text);
    return read;
}

static bool collect(worker *self, int status, segsim_error *error)
{
    const bool ended_well = status != OS_CRASHED && status <= SCENARIO_BROKEN;
    suite_entry *const entry = self->entry;

    entry->outcome = ended_well ? (scenario_outcome)status : SCENARIO_BROKEN;
    entry->log = read_log(self->job.log, ended_well);
    if (self->job.html && entry->outcome == SCENARIO_FAILED) {
        size_t size;
        entry->html = read_open_file(self->job.html, HTML_LIMIT, &size);
    }
    const bool good = (entry->log || OUT_OF_MEMORY(error)) &&
                      (entry->outcome == SCENARIO_BROKEN ||
                       handover_read(self->handover, self->job.outputs, error));
    release(self);
    return good;
}

/* What kept a scenario from running goes to standard error, as any such trouble does. */
static void print_entry(FILE *report, const suite_entry *entry)
{
    static const char *const verdicts[] = {
        [SCENARIO_PASSED] = "ok   ", [SCENARIO_FAILED] = "FAIL ", [SCENARIO_BROKEN] = "ERROR"};

    fprintf(report, "%s %s\n", verdicts[entry->outcome], line_of("%s", entry->path).text);
    fflush(report);
    fputs(entry->log, entry->outcome == SCENARIO_BROKEN ? stderr : report);
}

/* With task 0, a free one. NULL if there is none. */
static worker *find_worker(worker *workers, size_t count, os_task task)
{
    for (size_t i = 0; i < count; i++) {
        if (workers[i].task == task) {
            return &workers[i];
        }
    }
    return NULL;
}

/* After trouble, no more are started, and those that run are waited for. */
bool suite_run(suite *self, size_t jobs, bool update, output_set *outputs, FILE *report,
               segsim_error *error)
{
    worker *const workers = calloc(jobs, sizeof *workers);
    bool good = workers || OUT_OF_MEMORY(error);
    size_t started = 0;
    size_t printed = 0;
    size_t running = 0;

    while (running > 0 || (good && started < self->count)) {
        worker *const idle = find_worker(workers, jobs, 0);
        if (good && started < self->count && idle) {
            good = start(idle, self, started++, update, outputs, error);
            running += good ? 1 : 0;
            continue;
        }
        int status;
        const os_task ended = os_wait_for_a_task(&status);
        if (ended < 0) {
            good = FAIL(error, "cannot wait for a scenario: %s", strerror(errno));
            break;
        }
        worker *const finished = find_worker(workers, jobs, ended);
        if (finished) {
            good = collect(finished, status, good ? error : NULL) && good;
            running--;
        }
        for (; printed < started && self->entries[printed].log; printed++) {
            print_entry(report, &self->entries[printed]);
        }
    }
    free(workers);
    return good;
}
