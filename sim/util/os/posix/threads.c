/* os.h on POSIX: threads. */
#include "sim/util/os.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>
#ifdef __APPLE__
#include <mach/mach.h>
#endif

enum { NS_PER_SECOND = 1000000000, STACK_BYTES = 8 << 20 };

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
    pthread_attr_t attributes;

    if (!thread) {
        return NULL;
    }
    *thread = (os_thread){.function = function, .context = context};
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES); /* macOS would give 512 KiB */
    const int problem = pthread_create(&thread->id, &attributes, run_thread, thread);
    pthread_attr_destroy(&attributes);
    if (problem != 0) {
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
#ifdef __APPLE__
    thread_extended_info_data_t used = {0};
    mach_msg_type_number_t count = THREAD_EXTENDED_INFO_COUNT;

    thread_info(pthread_mach_thread_np(thread->id), THREAD_EXTENDED_INFO, (thread_info_t)&used,
                &count);
    return (int64_t)(used.pth_user_time + used.pth_system_time);
#else
    struct timespec used = {0};
    clockid_t clock;

    if (pthread_getcpuclockid(thread->id, &clock) == 0) {
        clock_gettime(clock, &used);
    }
    return (int64_t)used.tv_sec * NS_PER_SECOND + used.tv_nsec;
#endif
}

os_monitor *os_monitor_create(void)
{
    os_monitor *const monitor = malloc(sizeof *monitor);
    pthread_condattr_t attributes;

    if (monitor) {
        pthread_mutex_init(&monitor->lock, NULL);
        pthread_condattr_init(&attributes);
#ifndef __APPLE__
        pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
#endif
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

static struct timespec as_timespec(int64_t time_ns)
{
    return (struct timespec){.tv_sec = time_ns / NS_PER_SECOND, .tv_nsec = time_ns % NS_PER_SECOND};
}

bool os_await_until(os_monitor *monitor, int64_t deadline_ns)
{
#ifdef __APPLE__
    const struct timespec left = as_timespec(max64(deadline_ns - os_clock_ns(), 0));
    return pthread_cond_timedwait_relative_np(&monitor->changed, &monitor->lock, &left) == 0;
#else
    const struct timespec deadline = as_timespec(deadline_ns);
    return pthread_cond_timedwait(&monitor->changed, &monitor->lock, &deadline) == 0;
#endif
}
