/* os.h on POSIX: threads. */
#include "sim/util/os.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>

enum { NS_PER_SECOND = 1000000000 };

struct os_thread {
    pthread_t id;
    void (*function)(void *context);
    void *context;
};

struct os_monitor {
    pthread_mutex_t lock;
    pthread_cond_t changed;
};

static void *run_thread(void *context)
{
    const os_thread *const thread = context;
    sigset_t all;

    sigfillset(&all);
    sigdelset(&all, SIGSEGV);
    sigdelset(&all, SIGBUS);
    sigdelset(&all, SIGFPE);
    sigdelset(&all, SIGILL);
    pthread_sigmask(SIG_BLOCK, &all, NULL);
    thread->function(thread->context);
    return NULL;
}

os_thread *os_thread_start(void (*function)(void *context), void *context)
{
    os_thread *const thread = malloc(sizeof *thread);

    if (!thread) {
        return NULL;
    }
    *thread = (os_thread){.function = function, .context = context};
    if (pthread_create(&thread->id, NULL, run_thread, thread) != 0) {
        free(thread);
        return NULL;
    }
    return thread;
}

void os_thread_join(os_thread *thread)
{
    pthread_join(thread->id, NULL);
    free(thread);
}

int64_t os_thread_busy_ns(const os_thread *thread)
{
    struct timespec used = {0};
    clockid_t clock;

    if (pthread_getcpuclockid(thread->id, &clock) == 0) {
        clock_gettime(clock, &used);
    }
    return (int64_t)used.tv_sec * NS_PER_SECOND + used.tv_nsec;
}

os_monitor *os_monitor_create(void)
{
    os_monitor *const monitor = malloc(sizeof *monitor);
    pthread_condattr_t attributes;

    if (monitor) {
        pthread_mutex_init(&monitor->lock, NULL);
        pthread_condattr_init(&attributes);
        pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
        pthread_cond_init(&monitor->changed, &attributes);
        pthread_condattr_destroy(&attributes);
    }
    return monitor;
}

void os_monitor_destroy(os_monitor *monitor)
{
    if (monitor) {
        pthread_cond_destroy(&monitor->changed);
        pthread_mutex_destroy(&monitor->lock);
        free(monitor);
    }
}

void os_lock(os_monitor *monitor)
{
    pthread_mutex_lock(&monitor->lock);
}

void os_unlock(os_monitor *monitor)
{
    pthread_mutex_unlock(&monitor->lock);
}

void os_notify(os_monitor *monitor)
{
    pthread_cond_broadcast(&monitor->changed);
}

void os_await(os_monitor *monitor)
{
    pthread_cond_wait(&monitor->changed, &monitor->lock);
}

bool os_await_until(os_monitor *monitor, int64_t deadline_ns)
{
    const struct timespec deadline = {.tv_sec = deadline_ns / NS_PER_SECOND,
                                      .tv_nsec = deadline_ns % NS_PER_SECOND};
    return pthread_cond_timedwait(&monitor->changed, &monitor->lock, &deadline) == 0;
}
