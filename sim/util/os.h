/* All that segsim asks of the operating system. Only the files in os/ include a system's own
 * header; os/posix/ serves Linux and macOS, and os/windows/ serves Windows.
 *
 * Unless a function says otherwise, it sets errno when it fails. */
#ifndef SIM_UTIL_OS_H
#define SIM_UTIL_OS_H

#include <stdio.h>
#include <string.h>

#include "sim/util/error.h"

#ifdef _WIN32
#define OS_IS_WINDOWS true
#else
#define OS_IS_WINDOWS false
#endif

/* ---- Paths, which are in UTF-8 ---- */

typedef enum { OS_MISSING, OS_FILE, OS_FOLDER, OS_PIPE, OS_DEVICE } os_file_kind;

os_file_kind os_path_kind(const char *path); /* of what a link leads to */
bool os_is_link(const char *path);

static inline bool os_exists(const char *path)
{
    return os_path_kind(path) != OS_MISSING;
}

/* What tells one file from another, whatever path names it, and even before it exists. */
typedef struct {
    uint64_t device, number; /* of the file or, while it is missing, of its folder */
    char name[256];          /* within that folder, while it is missing */
} os_file_id;

/* "-" is standard input. False for a pipe or a device, and where the folder is missing too. */
bool os_identify(const char *path, os_file_id *id);

static inline bool os_same_id(const os_file_id *a, const os_file_id *b)
{
    return a->device == b->device && a->number == b->number && strcmp(a->name, b->name) == 0;
}

/* A number that changes when a file is written or replaced. 0 if there is no plain file. */
uint64_t os_file_stamp(const char *path);

/* Where a chain of links ends, even if nothing is there yet. The caller frees it. */
char *os_follow_links(const char *path);

/* Whether standard output has been redirected to this file. */
bool os_is_standard_output(const os_file_id *id);

/* The absolute path of something that exists, with no links and no backslashes as separators.
 * The caller frees it. */
char *os_real_path(const char *path);

/* The same for a program, or NULL if there is none. On Windows, ".exe" may be left out. */
char *os_find_program(const char *path);

bool os_make_folder(const char *path);
bool os_remove_empty_folder(const char *path);

/* Hands over each name in a folder, in any order. `take` fails only for lack of memory. */
bool os_read_folder(const char *path, bool (*take)(void *context, const char *name), void *context);

bool os_remove(const char *path);
bool os_replace(const char *from, const char *to); /* a rename, over any file that is there */
bool os_copy_permissions(const char *from, const char *to); /* true if `from` is missing */

/* ---- Files, which are always binary ---- */

typedef enum { OS_READ, OS_APPEND, OS_CREATE /* fails if it exists */ } os_file_mode;

FILE *os_open_file(const char *path, os_file_mode mode);
bool os_seek(FILE *file, int64_t offset);

/* ---- Reading, through descriptors. -1 is none. ---- */

/* With `at_once`, a named pipe opens even if nobody writes to it yet. */
int os_open(const char *path, bool at_once);
int os_open_standard_input(void);
int os_duplicate(int descriptor);
int64_t os_descriptor_offset(int descriptor);
bool os_seek_descriptor(int descriptor, int64_t offset);
void os_close(int descriptor);

/* `size` is 0 for all but a file. */
os_file_kind os_descriptor_kind(int descriptor, int64_t *size);

/* Returns the bytes read: 0 at the end, -1 on failure. */
int64_t os_read(int descriptor, void *bytes, size_t size);

/* Whether a read would return at once, after waiting for that for a time. */
bool os_wait_readable(int descriptor, int milliseconds);

/* ---- Writing ---- */

/* Standard output is dropped, or goes to standard error, until it is restored. The last call takes
 * what one of the first two returned. */
int os_hide_standard_output(void);
int os_divert_standard_output(void);
void os_restore_standard_output(int saved);

/* A file for reading and writing that disappears when it is closed. */
FILE *os_temporary_file(void);

/* An empty temporary file that this process, or one that it starts, can open by its path. */
typedef struct {
    char *path; /* NULL if there is none */
    FILE *holder;
} os_scratch_file;

bool os_create_scratch(os_scratch_file *scratch);
void os_remove_scratch(os_scratch_file *scratch);

/* Whether a path is a pipe, a device or a standard stream, which cannot be replaced. */
bool os_is_stream(const char *path);

/* A file with no name, which can later take the place of `path`. Fails if that is a file
 * that may not be written. */
FILE *os_create_unnamed(const char *path);

/* Gives it a name with no need for a copy, where the system can. */
bool os_give_name(FILE *file, const char *path);

/* Signals wait from the first of these calls to the second. */
typedef struct {
    uint64_t words[16];
} os_signal_mask;
os_signal_mask os_hold_signals(void);
void os_release_signals(const os_signal_mask *before);

/* Raises the limit on open files as far as it goes. */
void os_allow_many_files(void);

void os_make_binary(FILE *file);
int os_descriptor_of(FILE *file);
bool os_is_terminal(FILE *file);

/* Makes a closed pipe or a file size limit a failed write, not the end of the process. */
void os_ignore_write_signals(void);

/* ---- Real time ---- */

int64_t os_clock_ns(void); /* never goes back */
void os_sleep_ns(int64_t duration_ns);

/* ---- Processes. -1 is none. ---- */

typedef int64_t os_process;
enum { OS_DISCARD = -1, OS_CRASHED = -1, OS_NOT_FOUND = 127 };

os_process os_own_process(void);

/* Starts `words[0]`, found on the PATH if need be, with these descriptors as its standard input,
 * output and error. Each may be OS_DISCARD. */
os_process os_start_program(const char *const words[], int input, int output, int errors);

/* The same for a program that must not outlive this one. Returns its exit status, OS_CRASHED, or
 * OS_NOT_FOUND. */
int os_run_program(const char *const words[], int output, int errors);

/* Returns the exit status, or OS_CRASHED. */
int os_wait(os_process process);
void os_stop(os_process process);

/* What is sent to `ends[1]` is read from `ends[0]`. Sending fails once that is closed. */
bool os_open_pipe(int ends[2]);
bool os_send(int end, const void *bytes, size_t size);

/* A task runs a function beside its caller: in a copy of this process where the system can make
 * one, and otherwise in a thread. So it must share no memory that changes. -1 is none. */
typedef int64_t os_task;

os_task os_start_task(int (*function)(void *context), void *context);

/* Returns a task that has ended. `status` is what its function returned, or OS_CRASHED. */
os_task os_wait_for_a_task(int *status);

/* ---- The running program ---- */

/* The first call of main. On Windows, it turns the words into UTF-8 and the standard streams to
 * binary. */
void os_begin_program(int *count, char ***words);

/* Ends the program as exit does, for the code that stands in for exit. */
_Noreturn void os_end_program(int status);

/* The path of the running program. The caller frees it. */
char *os_program_path(void);

/* Loads a shared library for good, and finds a symbol in it. */
const void *os_load_symbol(const char *path, const char *symbol, segsim_error *error);

/* The same into a pointer to a function. C has no cast for that, so the address is copied. */
static inline bool os_load_function(void *pointer, const char *path, const char *symbol,
                                    segsim_error *error)
{
    const void *const address = os_load_symbol(path, symbol, error);

    memcpy(pointer, &address, sizeof address);
    return address != NULL;
}

/* ---- Threads ---- */

typedef struct os_thread os_thread;

/* The thread takes no signals but those of its own faults, so the main thread can hold them off. */
os_thread *os_thread_start(void (*function)(void *context), void *context);
void os_thread_join(os_thread *thread);             /* and frees it */
int64_t os_thread_busy_ns(const os_thread *thread); /* the processor time that it has used */

/* A mutex with a condition variable. */
typedef struct os_monitor os_monitor;

os_monitor *os_monitor_create(void);
void os_monitor_destroy(os_monitor *monitor); /* NULL is allowed */
void os_lock(os_monitor *monitor);
void os_unlock(os_monitor *monitor);

/* These want the lock held. The deadline is on os_clock_ns; false tells that it has passed. */
void os_notify(os_monitor *monitor);
void os_await(os_monitor *monitor);
bool os_await_until(os_monitor *monitor, int64_t deadline_ns);

#endif
