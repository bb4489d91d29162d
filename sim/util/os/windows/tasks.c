/* os.h on Windows: tasks. Windows cannot copy a process, so each is a thread. */
#include <stdlib.h>

#include "sim/util/os.h"

typedef struct task {
    os_task number;
    os_thread *thread;
    int (*function)(void *context);
    void *context;
    int status;
    struct task *next_ended;
} task;

/* One thread starts tasks and waits for them. The monitor guards `ended`. */
static os_monitor *monitor;
static task *ended;
static os_task last_number;

static void run_task(void *context)
{
    task *const self = context;

    self->status = self->function(self->context);
    os_lock(monitor);
    self->next_ended = ended;
    ended = self;
    os_notify(monitor);
    os_unlock(monitor);
}

os_task os_start_task(int (*function)(void *context), void *context)
{
    if (!monitor) {
        monitor = os_monitor_create();
    }
    task *const self = monitor ? malloc(sizeof *self) : NULL;
    if (!self) {
        return -1;
    }
    *self = (task){.number = ++last_number, .function = function, .context = context};
    self->thread = os_thread_start(run_task, self);
    if (!self->thread) {
        free(self);
        return -1;
    }
    return last_number;
}

os_task os_wait_for_a_task(int *status)
{
    os_lock(monitor);
    while (!ended) {
        os_await(monitor);
    }
    task *const self = ended;
    ended = self->next_ended;
    os_unlock(monitor);

    const os_task number = self->number;
    os_thread_join(self->thread);
    *status = self->status;
    free(self);
    return number;
}
