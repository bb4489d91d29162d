/* os.h on POSIX: paths, reading and writing. */
#include "sim/util/os.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/util/paths.h"

static os_file_kind kind_of(const struct stat *status)
{
    if (S_ISREG(status->st_mode)) {
        return OS_FILE;
    }
    if (S_ISDIR(status->st_mode)) {
        return OS_FOLDER;
    }
    return S_ISFIFO(status->st_mode) ? OS_PIPE : OS_DEVICE;
}

os_file_kind os_path_kind(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? kind_of(&status) : OS_MISSING;
}

bool os_is_link(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
}

char *os_follow_links(const char *path)
{
    enum { LINK_LIMIT = 40 };
    char *end = strdup(path);
    char target[PATH_MAX];

    for (int links = 0; end && os_is_link(end); links++) {
        const ssize_t length = readlink(end, target, sizeof target - 1);
        char *next = NULL;
        if (links == LINK_LIMIT) {
            errno = ELOOP;
        } else if (length > 0) {
            target[length] = '\0';
            next = path_beside(end, target);
        }
        free(end);
        end = next;
    }
    return end;
}

bool os_is_standard_output(const os_file_id *id)
{
    struct stat status;
    return fstat(STDOUT_FILENO, &status) == 0 && id->device == (uint64_t)status.st_dev &&
           id->number == status.st_ino && id->name[0] == '\0';
}

uint64_t os_file_stamp(const char *path)
{
    struct stat status;
    uint64_t stamp = 1;

    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) {
        return 0;
    }
#ifdef __APPLE__
    const struct timespec written = status.st_mtimespec;
#else
    const struct timespec written = status.st_mtim;
#endif
    const uint64_t parts[] = {status.st_ino, (uint64_t)status.st_size, (uint64_t)written.tv_sec,
                              (uint64_t)written.tv_nsec};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        stamp = stamp * 1000003 + parts[i];
    }
    return stamp;
}

bool os_identify(const char *path, os_file_id *id)
{
    struct stat status;
    const int result = strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &status) : stat(path, &status);

    *id = (os_file_id){0};
    if (result == 0) {
        id->device = (uint64_t)status.st_dev;
        id->number = status.st_ino;
        return S_ISREG(status.st_mode) || S_ISDIR(status.st_mode);
    }
    char *const end = os_follow_links(path);
    char *const folder = end ? path_beside(end, ".") : NULL;
    const bool found = folder && stat(folder, &status) == 0;
    if (found) {
        id->device = (uint64_t)status.st_dev;
        id->number = status.st_ino;
        snprintf(id->name, sizeof id->name, "%s", path_file_name(end));
    }
    free(folder);
    free(end);
    return found;
}

char *os_real_path(const char *path)
{
    return realpath(path, NULL);
}

char *os_find_program(const char *path)
{
    return access(path, X_OK) == 0 ? os_real_path(path) : NULL;
}

bool os_make_folder(const char *path)
{
    return mkdir(path, 0777) == 0;
}

bool os_remove_empty_folder(const char *path)
{
    return rmdir(path) == 0;
}

bool os_read_folder(const char *path, bool (*take)(void *context, const char *name), void *context)
{
    DIR *const folder = opendir(path);
    int problem = 0;

    if (!folder) {
        return false;
    }
    while (problem == 0) {
        errno = 0;
        const struct dirent *const entry = readdir(folder);
        if (!entry) {
            problem = errno;
            break;
        }
        problem = take(context, entry->d_name) ? 0 : ENOMEM;
    }
    closedir(folder);
    errno = problem;
    return problem == 0;
}

bool os_remove(const char *path)
{
    return unlink(path) == 0;
}

bool os_replace(const char *from, const char *to)
{
    return rename(from, to) == 0;
}

FILE *os_open_file(const char *path, os_file_mode mode)
{
    static const int flags[] = {[OS_READ] = O_RDONLY,
                                [OS_APPEND] = O_WRONLY | O_CREAT | O_APPEND,
                                [OS_CREATE] = O_WRONLY | O_CREAT | O_EXCL};
    const int descriptor = open(path, flags[mode] | O_CLOEXEC, 0666);

    return descriptor < 0 ? NULL : fdopen(descriptor, mode == OS_READ ? "r" : "w");
}

bool os_seek(FILE *file, int64_t offset)
{
    return fseeko(file, (off_t)offset, SEEK_SET) == 0;
}

int os_open(const char *path, bool at_once)
{
    return open(path, O_RDONLY | O_CLOEXEC | (at_once ? O_NONBLOCK : 0));
}

int os_duplicate(int descriptor)
{
    return fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
}

int os_open_standard_input(void)
{
    return os_duplicate(STDIN_FILENO);
}

int64_t os_descriptor_offset(int descriptor)
{
    return lseek(descriptor, 0, SEEK_CUR);
}

bool os_seek_descriptor(int descriptor, int64_t offset)
{
    return lseek(descriptor, (off_t)offset, SEEK_SET) == offset;
}

void os_close(int descriptor)
{
    if (descriptor >= 0) {
        close(descriptor);
    }
}

os_file_kind os_descriptor_kind(int descriptor, int64_t *size)
{
    struct stat status;

    *size = 0;
    if (descriptor < 0 || fstat(descriptor, &status) != 0) {
        return OS_MISSING;
    }
    if (S_ISREG(status.st_mode)) {
        *size = status.st_size;
    }
    return kind_of(&status);
}

int64_t os_read(int descriptor, void *bytes, size_t size)
{
    ssize_t count;

    do {
        count = read(descriptor, bytes, size);
    } while (count < 0 && errno == EINTR);
    return count;
}

bool os_wait_readable(int descriptor, int milliseconds)
{
    struct pollfd waiting = {.fd = descriptor, .events = POLLIN};
    return poll(&waiting, 1, milliseconds) > 0;
}

/* tmpfile() would ignore TMPDIR. The caller frees `*path`. */
static FILE *create_temporary(char **path)
{
    const char *const folder = getenv("TMPDIR");

    *path = text_allocate("%s/segsim-XXXXXX", folder && folder[0] ? folder : "/tmp");
    const int descriptor = *path ? mkstemp(*path) : -1;
    return descriptor < 0 ? NULL : fdopen(descriptor, "w+b");
}

FILE *os_temporary_file(void)
{
    char *path;
    const os_signal_mask signals = os_hold_signals();
    FILE *const file = create_temporary(&path);
    const int problem = errno;

    if (file) {
        unlink(path);
    }
    os_release_signals(&signals);
    free(path);
    errno = problem;
    return file;
}

/* On Linux the file has no name, so nothing is left if the program is killed. Elsewhere, all who
 * open /dev/fd/N would share one position in the file. */
bool os_create_scratch(os_scratch_file *scratch)
{
#ifdef __linux__
    scratch->holder = os_temporary_file();
    scratch->path = scratch->holder ? text_allocate("/dev/fd/%d", fileno(scratch->holder)) : NULL;
#else
    scratch->holder = create_temporary(&scratch->path);
#endif
    if (scratch->holder && scratch->path) {
        return true;
    }
    const int problem = errno;
    os_remove_scratch(scratch);
    errno = problem;
    return false;
}

void os_remove_scratch(os_scratch_file *scratch)
{
    if (scratch->holder) {
        fclose(scratch->holder);
#ifndef __linux__
        unlink(scratch->path);
#endif
    }
    free(scratch->path);
    *scratch = (os_scratch_file){0};
}

bool os_is_stream(const char *path)
{
    const os_file_kind kind = os_path_kind(path);
    const bool names_descriptor =
        strncmp(path, "/dev/std", 8) == 0 || strncmp(path, "/dev/fd/", 8) == 0;

    return kind != OS_MISSING && (kind != OS_FILE || names_descriptor);
}

/* In the folder itself where the system allows that, so that publishing it needs no copy. */
static FILE *create_unnamed_in(const char *folder)
{
#ifdef O_TMPFILE
    const int descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
    if (descriptor >= 0) {
        return fdopen(descriptor, "w+b");
    }
#else
    (void)folder;
#endif
    return os_temporary_file();
}

FILE *os_create_unnamed(const char *path)
{
    char *const folder = path_beside(path, ".");
    FILE *file = NULL;

    if (folder && access(folder, W_OK) == 0 && (!os_exists(path) || access(path, W_OK) == 0)) {
        file = create_unnamed_in(folder);
    }
    const int problem = errno;
    free(folder);
    errno = problem;
    return file;
}

bool os_give_name(FILE *file, const char *path)
{
#ifdef O_TMPFILE
    const text_line link = line_of("/proc/self/fd/%d", fileno(file));
    return linkat(AT_FDCWD, link.text, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
#else
    (void)file;
    (void)path;
    return false;
#endif
}

bool os_copy_permissions(const char *from, const char *to)
{
    struct stat status;
    return stat(from, &status) != 0 || chmod(to, status.st_mode & 0777) == 0;
}

_Static_assert(sizeof(sigset_t) <= sizeof(os_signal_mask), "a mask must hold the system's");

os_signal_mask os_hold_signals(void)
{
    os_signal_mask mask = {{0}};
    sigset_t all;
    sigset_t before;

    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    memcpy(&mask, &before, sizeof before);
    return mask;
}

void os_release_signals(const os_signal_mask *before)
{
    sigset_t signals;

    memcpy(&signals, before, sizeof signals);
    sigprocmask(SIG_SETMASK, &signals, NULL);
}

void os_allow_many_files(void)
{
    struct rlimit limit;

    if (getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = limit.rlim_max;
#ifdef __APPLE__
        if (limit.rlim_cur > OPEN_MAX) { /* macOS refuses its own hard limit */
            limit.rlim_cur = OPEN_MAX;
        }
#endif
        setrlimit(RLIMIT_NOFILE, &limit);
    }
}

void os_make_binary(FILE *file)
{
    (void)file;
}

int os_descriptor_of(FILE *file)
{
    return fileno(file);
}

bool os_is_terminal(FILE *file)
{
    return isatty(fileno(file)) != 0;
}

void os_ignore_write_signals(void)
{
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

int os_hide_standard_output(void)
{
    fflush(stdout);
    const int saved = dup(STDOUT_FILENO);
    const int nowhere = saved >= 0 ? open("/dev/null", O_WRONLY) : -1;

    if (nowhere >= 0) {
        dup2(nowhere, STDOUT_FILENO);
        close(nowhere);
    }
    return saved;
}

int os_divert_standard_output(void)
{
    fflush(stdout);
    const int saved = dup(STDOUT_FILENO);

    if (saved >= 0) {
        dup2(STDERR_FILENO, STDOUT_FILENO);
    }
    return saved;
}

void os_restore_standard_output(int saved)
{
    fflush(stdout);
    if (saved >= 0) {
        dup2(saved, STDOUT_FILENO);
        close(saved);
    }
}
