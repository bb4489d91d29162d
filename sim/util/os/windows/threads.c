/* os.h on Windows: threads. */
#include <process.h>
#include <stdlib.h>

#include "sim/util/os/windows/win32.h"

enum { NS_PER_MS = 1000000, NS_PER_FILETIME_UNIT = 100, STACK_BYTES = 8 << 20 };

struct os_thread {
    HANDLE handle;
    void (*function)(void *context);
    void *context;
};

struct os_monitor {
    SRWLOCK lock;
    CONDITION_VARIABLE changed;
};

static unsigned WINAPI run_thread(void *context)
{
    const os_thread *const thread = context;

    thread->function(thread->context);
    return 0;
}

os_thread *os_thread_start(void (*function)(void *context), void *context)
{
    os_thread *const thread = malloc(sizeof *thread);

    if (!thread) {
        return NULL;
    }
    *thread = (os_thread){.function = function, .context = context};
    const uintptr_t handle = _beginthreadex(NULL, STACK_BYTES, run_thread, thread,
                                            STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    if (handle == 0) {
        free(thread);
        return NULL;
    }
    thread->handle = (HANDLE)handle;
    return thread;
}

void os_thread_join(os_thread *thread)
{
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
    free(thread);
}

static int64_t nanoseconds_of(FILETIME time)
{
    return ((int64_t)time.dwHighDateTime << 32 | time.dwLowDateTime) * NS_PER_FILETIME_UNIT;
}

int64_t os_thread_busy_ns(const os_thread *thread)
{
    FILETIME created;
    FILETIME ended;
    FILETIME in_kernel = {0};
    FILETIME in_user = {0};

    GetThreadTimes(thread->handle, &created, &ended, &in_kernel, &in_user);
    return nanoseconds_of(in_kernel) + nanoseconds_of(in_user);
}

os_monitor *os_monitor_create(void)
{
    os_monitor *const monitor = malloc(sizeof *monitor);

    if (monitor) {
        InitializeSRWLock(&monitor->lock);
        InitializeConditionVariable(&monitor->changed);
    }
    return monitor;
}

void os_monitor_destroy(os_monitor *monitor)
{
    free(monitor);
}

void os_lock(os_monitor *monitor)
{
    AcquireSRWLockExclusive(&monitor->lock);
}

void os_unlock(os_monitor *monitor)
{
    ReleaseSRWLockExclusive(&monitor->lock);
}

void os_notify(os_monitor *monitor)
{
    WakeAllConditionVariable(&monitor->changed);
}

void os_await(os_monitor *monitor)
{
    SleepConditionVariableSRW(&monitor->changed, &monitor->lock, INFINITE, 0);
}

bool os_await_until(os_monitor *monitor, int64_t deadline_ns)
{
    const int64_t left_ms = (deadline_ns - os_clock_ns() + NS_PER_MS - 1) / NS_PER_MS;

    return left_ms > 0 && SleepConditionVariableSRW(&monitor->changed, &monitor->lock,
                                                    (DWORD)min64(left_ms, INFINITE - 1), 0);
}
