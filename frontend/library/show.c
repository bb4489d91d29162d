/* segsim.h: the live window. It is `segsim view` in a process of its own, so that the library needs
 * no SDL. The chip's inputs go to it as a VCD; "# ready" and then "set KEY3 1" come back. */
#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "frontend/library/library.h"
#include "traces/vcd_writer.h"

#define LAG_LIMIT_NS 100000000 /* after a longer stall, as at a breakpoint, time does not race */

typedef struct {
    follower follower;
    vcd_writer writer;
    int socket;
    pid_t process;
    bool ready, closed;
    int64_t origin_ns; /* the real time of the chip's time 0 */
    char line[SEGSIM_MESSAGE_SIZE];
    char last_message[SEGSIM_MESSAGE_SIZE];
} window_link;

static int64_t real_time_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

static void send_bytes(void *context, const void *bytes, size_t size)
{
    const window_link *const self = context;

    for (const char *at = bytes; size > 0;) {
        const ssize_t sent = send(self->socket, at, size, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR) {
            return; /* reading will find that the window has gone */
        }
        at += sent > 0 ? sent : 0;
        size -= sent > 0 ? (size_t)sent : 0;
    }
}

static void take_line(window_link *self, segsim *chip)
{
    static const char key[] = "set KEY";
    char *level;

    if (strncmp(self->line, key, strlen(key)) == 0) {
        const long number = strtol(self->line + strlen(key), &level, 10);
        segsim_set_key(chip, (int)number, strcmp(level, " 1") == 0);
    } else if (strcmp(self->line, "# ready") == 0) {
        self->ready = true;
    } else {
        memcpy(self->last_message, self->line, sizeof self->line);
    }
    self->line[0] = '\0';
}

/* Waits only until the window is ready. */
static void listen_to(window_link *self, segsim *chip)
{
    while (!self->closed) {
        char byte;
        const ssize_t count = recv(self->socket, &byte, 1, self->ready ? MSG_DONTWAIT : 0);
        if (count < 0 && errno == EAGAIN) {
            return;
        }
        self->closed = count == 0 || (count < 0 && errno != EINTR);
        if (count == 1 && byte == '\n') {
            take_line(self, chip);
        } else if (count == 1) {
            append_text(self->line, sizeof self->line, "%c", byte);
        }
    }
}

static void keep_up(follower *follower, segsim *chip)
{
    window_link *const self = (window_link *)follower;
    const int64_t ahead_ns = self->origin_ns + segsim_now(chip) / 1000 - real_time_ns();

    vcd_writer_flush(&self->writer, &chip->sim);
    if (ahead_ns > 0) {
        nanosleep(&(struct timespec){ahead_ns / 1000000000, ahead_ns % 1000000000}, NULL);
    } else if (ahead_ns < -LAG_LIMIT_NS) {
        self->origin_ns -= ahead_ns;
    }
    segsim_showing(chip);
}

static bool finish(follower *follower, segsim *chip)
{
    window_link *const self = (window_link *)follower;

    sim_detach(&chip->sim, &self->writer.observer);
    close(self->socket);
    if (!self->closed) {
        kill(self->process, SIGTERM);
    }
    while (waitpid(self->process, NULL, 0) < 0 && errno == EINTR) {
    }
    free(self);
    return true;
}

/* Returns an errno. */
static int spawn_viewer(const segsim *chip, const char *program, int socket, pid_t *process)
{
    const chip_setup *const setup = &chip->sim.setup;
    const quantity oscillator = decimal_text(setup->oscillator_millihertz, 3);
    const char *words[20] = {program,
                             "view",
                             "--print-keys",
                             "--chip",
                             setup->part->name,
                             "--osc",
                             oscillator.text,
                             "--start",
                             setup->start_running ? "running" : "cold",
                             "-"};
    const char *const optional[][2] = {{"--panel", chip->panel_name},
                                       {"--layout", chip->layout_name}};
    char *arguments[COUNT_OF(words)];
    posix_spawn_file_actions_t actions;
    size_t count = 10;

    for (size_t i = 0; i < COUNT_OF(optional); i++) {
        if (optional[i][1]) {
            words[count++] = optional[i][0];
            words[count++] = optional[i][1];
        }
    }
    words[count] = setup->no_diodes ? "--no-diodes" : NULL;
    memcpy(arguments, words, sizeof words); /* posix_spawn promises not to write to them */
    posix_spawn_file_actions_init(&actions);
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        posix_spawn_file_actions_adddup2(&actions, socket, descriptor);
    }
    const int problem = posix_spawnp(process, program, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return problem;
}

bool segsim_show(segsim *chip)
{
    const char *const named = getenv("SEGSIM");
    const char *const program = named ? named : "segsim";
    int sockets[2];
    pid_t process;

    if (segsim_now(chip) != 0 || chip->followers[FOLLOWER_WINDOW]) {
        return FAIL(&chip->error, "a chip has one window, which must open before any time passes");
    }
    window_link *const self = calloc(1, sizeof *self);
    if (!self || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0) {
        free(self);
        return FAIL(&chip->error, "cannot connect to a window: %s", strerror(errno));
    }
    const int problem = spawn_viewer(chip, program, sockets[1], &process);
    close(sockets[1]);
    if (problem != 0) {
        close(sockets[0]);
        free(self);
        return FAIL(&chip->error, "cannot start %.200s: %s", program, strerror(problem));
    }
    self->follower = (follower){keep_up, finish};
    self->socket = sockets[0];
    self->process = process;
    chip->followers[FOLLOWER_WINDOW] = &self->follower;
    vcd_writer_attach(&self->writer, &chip->sim, false, send_bytes, self);
    vcd_writer_flush(&self->writer, &chip->sim);
    listen_to(self, chip);
    self->origin_ns = real_time_ns();
    if (self->closed) {
        set_error(&chip->error, "the window did not open: %s", self->last_message);
    }
    return segsim_showing(chip);
}

bool segsim_showing(segsim *chip)
{
    window_link *const self = (window_link *)chip->followers[FOLLOWER_WINDOW];

    if (self) {
        listen_to(self, chip);
    }
    if (self && self->closed) {
        api_finish(chip, FOLLOWER_WINDOW);
    }
    return chip->followers[FOLLOWER_WINDOW] != NULL;
}
