/* os.h on POSIX: real time, and other processes. */
#include "sim/util/os.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif
#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#endif

enum { NS_PER_SECOND = 1000000000 };

int64_t os_clock_ns(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * NS_PER_SECOND + now.tv_nsec;
}

void os_sleep_ns(int64_t duration_ns)
{
    const struct timespec duration = {.tv_sec = duration_ns / NS_PER_SECOND,
                                      .tv_nsec = duration_ns % NS_PER_SECOND};
    nanosleep(&duration, NULL);
}

os_process os_own_process(void)
{
    return getpid();
}

/* Starting a program does not write to its words, although the types would let it. */
static char *const *writable(const char *const words[])
{
    const union {
        const char *const *given;
        char *const *wanted;
    } arguments = {.given = words};

    return arguments.wanted;
}

os_process os_start_program(const char *const words[], int input, int output, int errors)
{
    const int streams[] = {
        [STDIN_FILENO] = input, [STDOUT_FILENO] = output, [STDERR_FILENO] = errors};

    posix_spawn_file_actions_t actions;
    pid_t process;

    posix_spawn_file_actions_init(&actions);
    for (int stream = 0; stream < (int)COUNT_OF(streams); stream++) {
        if (streams[stream] == OS_DISCARD) {
            posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_RDWR, 0);
        } else {
            posix_spawn_file_actions_adddup2(&actions, streams[stream], stream);
        }
    }
    const int problem = posix_spawnp(&process, words[0], &actions, NULL, writable(words), environ);
    posix_spawn_file_actions_destroy(&actions);
    errno = problem;
    return problem == 0 ? process : -1;
}

/* As fork, but Linux kills the copy when this process ends, however that comes about. */
static pid_t fork_dependant(void)
{
    fflush(NULL); /* or the copy would write what is buffered a second time */
#ifdef __linux__
    const pid_t parent = getpid();
    const pid_t process = fork();
    if (process == 0 && (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent)) {
        _exit(EXIT_FAILURE);
    }
    return process;
#else
    return fork();
#endif
}

/* A `process` of -1 is any. Returns the one that ended. */
static pid_t wait_for(pid_t process, int *status)
{
    int how = 0;
    pid_t ended;

    do {
        ended = waitpid(process, &how, 0);
    } while (ended < 0 && errno == EINTR);
    *status = ended > 0 && WIFEXITED(how) ? WEXITSTATUS(how) : OS_CRASHED;
    return ended;
}

int os_wait(os_process process)
{
    int status;

    wait_for((pid_t)process, &status);
    return status;
}

int os_run_program(const char *const words[], int output, int errors)
{
    const pid_t process = fork_dependant();

    if (process == 0) {
        const int nothing = open("/dev/null", O_RDWR);
        dup2(nothing, STDIN_FILENO);
        dup2(output, STDOUT_FILENO);
        dup2(errors, STDERR_FILENO);
        execvp(words[0], writable(words));
        _exit(OS_NOT_FOUND);
    }
    return process > 0 ? os_wait(process) : OS_CRASHED;
}

os_task os_start_task(int (*function)(void *context), void *context)
{
    const pid_t process = fork_dependant();

    if (process == 0) {
        exit(function(context));
    }
    return process;
}

os_task os_wait_for_a_task(int *status)
{
    return wait_for(-1, status);
}

void os_stop(os_process process)
{
    kill((pid_t)process, SIGTERM);
}

/* Sockets, because a write to a closed pipe would raise SIGPIPE in the user's program. */
bool os_open_pipe(int ends[2])
{
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) {
        return false;
    }
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    return true;
}

bool os_send(int end, const void *bytes, size_t size)
{
    for (const char *at = bytes; size > 0;) {
        const ssize_t sent = send(end, at, size, MSG_NOSIGNAL);
        if (sent >= 0) {
            at += sent;
            size -= (size_t)sent;
        } else if (errno != EINTR) {
            return false;
        }
    }
    return true;
}
