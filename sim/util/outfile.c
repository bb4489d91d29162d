#include "sim/util/outfile.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/util/files.h"
#include "sim/util/json.h"

/* A nameless file in the folder of `path` or, where the system has none such, in the temporary one.
 */
static FILE *open_nameless(const char *path)
{
    char *const folder = path_beside(path, ".");
    FILE *file = NULL;

    if (folder && access(folder, W_OK) == 0) {
#ifdef O_TMPFILE
        const int descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
        file = descriptor < 0 ? NULL : fdopen(descriptor, "w+b");
#endif
        file = file ? file : tmpfile();
    }
    const int problem = errno;
    free(folder);
    errno = problem;
    return file;
}

bool outfile_open(outfile *out, const char *path, segsim_error *error)
{
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    const bool is_link = strncmp(path, "/dev/std", 8) == 0 || strncmp(path, "/dev/fd/", 8) == 0;

    *out = (outfile){.direct = exists && (is_link || !S_ISREG(status.st_mode))};
    out->path = exists && !out->direct ? realpath(path, NULL) : strdup(path);
    if (out->path && (!exists || access(path, W_OK) == 0)) {
        out->file = out->direct ? fopen(path, "abe") : open_nameless(out->path);
    }
    if (!out->file) {
        set_error_at(error, path, 0, "cannot write: %s", strerror(errno));
        outfile_discard(out);
    }
    return out->file != NULL;
}

void outfile_write(outfile *out, const void *bytes, size_t size)
{
    if (!out->problem && fwrite(bytes, 1, size, out->file) != size) {
        out->problem = errno;
    }
}

static bool copy_to(FILE *from, const char *path)
{
    FILE *const to = fopen(path, "wbxe");
    char block[1 << 15];
    bool copied = to && fseek(from, 0, SEEK_SET) == 0;

    for (size_t size; copied && (size = fread(block, 1, sizeof block, from)) > 0;) {
        copied = fwrite(block, 1, size, to) == size;
    }
    return to && fclose(to) == 0 && copied && !ferror(from);
}

/* Gives the file a name beside its own, then moves it into place. Returns an errno. */
static int publish(const outfile *out)
{
    char link[40];
    char *beside;
    struct stat old;

    if (asprintf(&beside, "%s.%ld.tmp", out->path, (long)getpid()) < 0) {
        return ENOMEM;
    }
    snprintf(link, sizeof link, "/proc/self/fd/%d", fileno(out->file));
    const bool done = (linkat(AT_FDCWD, link, AT_FDCWD, beside, AT_SYMLINK_FOLLOW) == 0 ||
                       copy_to(out->file, beside)) &&
                      (stat(out->path, &old) != 0 || chmod(beside, old.st_mode & 0777) == 0) &&
                      rename(beside, out->path) == 0;
    const int problem = done ? 0 : errno;
    if (!done && problem != EEXIST) {
        unlink(beside);
    }
    free(beside);
    return problem;
}

bool outfile_commit(outfile *out, segsim_error *error)
{
    if (!out->problem && (fflush(out->file) != 0 || ferror(out->file))) {
        out->problem = errno ? errno : EIO;
    }
    if (!out->problem && !out->direct) {
        sigset_t all;
        sigset_t before;
        sigfillset(&all);
        sigprocmask(SIG_BLOCK, &all, &before);
        out->problem = publish(out);
        sigprocmask(SIG_SETMASK, &before, NULL);
    }
    const bool whole =
        !out->problem || FAIL_AT(error, out->path, 0, "cannot write: %s", strerror(out->problem));
    outfile_discard(out);
    return whole;
}

void outfile_discard(outfile *out)
{
    if (out->file) {
        fclose(out->file);
    }
    free(out->path);
    *out = (outfile){0};
}

bool same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return a && b && stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}
