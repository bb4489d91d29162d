/* os.h on Windows: reading and writing. */
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "sim/util/os/windows/win32.h"
#include "sim/util/paths.h"

enum { STREAM_LIMIT = 2048 }; /* the most that msvcrt.dll allows */

static FILE *stream_on(int descriptor, const char *mode)
{
    FILE *const file = descriptor >= 0 ? _fdopen(descriptor, mode) : NULL;

    if (!file) {
        os_close(descriptor);
    }
    return file;
}

FILE *os_open_file(const char *path, os_file_mode mode)
{
    if (os_path_kind(path) == OS_FOLDER) {
        errno = EISDIR;
        return NULL;
    }
    if (mode == OS_READ) {
        return stream_on(os_open(path, false), "rb");
    }
    const DWORD disposition = mode == OS_CREATE ? CREATE_NEW : OPEN_ALWAYS;
    HANDLE handle = win32_open(path, GENERIC_WRITE, disposition, 0);
    if (handle && GetFileType(handle) == FILE_TYPE_DISK) {
        SetFilePointer(handle, 0, NULL, FILE_END);
    }
    return stream_on(win32_descriptor(handle, 0), "wb");
}

bool os_seek(FILE *file, int64_t offset)
{
    return _fseeki64(file, offset, SEEK_SET) == 0;
}

/* A folder opens too, as on POSIX. A pipe never waits. */
int os_open(const char *path, bool at_once)
{
    (void)at_once;
    return win32_descriptor(
        win32_open(path, GENERIC_READ, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS), _O_RDONLY);
}

int os_duplicate(int descriptor)
{
    return _dup(descriptor);
}

int os_open_standard_input(void)
{
    _setmode(_fileno(stdin), _O_BINARY);
    return os_duplicate(_fileno(stdin));
}

int64_t os_descriptor_offset(int descriptor)
{
    return _lseeki64(descriptor, 0, SEEK_CUR);
}

bool os_seek_descriptor(int descriptor, int64_t offset)
{
    return _lseeki64(descriptor, offset, SEEK_SET) == offset;
}

void os_close(int descriptor)
{
    if (descriptor >= 0) {
        _close(descriptor);
    }
}

os_file_kind os_descriptor_kind(int descriptor, int64_t *size)
{
    const os_file_kind kind = descriptor < 0 ? OS_MISSING : win32_kind(win32_handle(descriptor));

    *size = kind == OS_FILE ? _filelengthi64(descriptor) : 0;
    return kind;
}

int64_t os_read(int descriptor, void *bytes, size_t size)
{
    return _read(descriptor, bytes, (unsigned)min64((int64_t)size, INT_MAX));
}

/* Windows has no wait for a plain pipe, so that is polled. One that is closed reads at once. */
bool os_wait_readable(int descriptor, int milliseconds)
{
    HANDLE handle = win32_handle(descriptor);
    const ULONGLONG deadline_ms = GetTickCount64() + (ULONGLONG)milliseconds;
    DWORD available = 0;

    if (GetFileType(handle) != FILE_TYPE_PIPE) {
        return WaitForSingleObject(handle, (DWORD)milliseconds) != WAIT_TIMEOUT;
    }
    while (PeekNamedPipe(handle, NULL, 0, NULL, &available, NULL) && available == 0) {
        if (GetTickCount64() >= deadline_ms) {
            return false;
        }
        Sleep(1);
    }
    return true;
}

/* A new file in the user's folder for temporary files. The caller frees `*path`. */
static HANDLE create_temporary(DWORD flags, char **path)
{
    static atomic_uint next_number;
    wchar_t wide[MAX_PATH + 1] = L"";
    HANDLE handle = NULL;

    GetTempPathW(COUNT_OF(wide), wide);
    char *const folder = win32_narrow(wide);
    *path = NULL;
    errno = folder ? EEXIST : ENOMEM;
    while (!handle && errno == EEXIST) {
        free(*path);
        *path = text_allocate("%ssegsim-%lu-%u.tmp", folder, GetCurrentProcessId(), next_number++);
        if (!*path) {
            break;
        }
        handle = win32_open(*path, GENERIC_READ | GENERIC_WRITE, CREATE_NEW, flags);
    }
    free(folder);
    return handle;
}

FILE *os_temporary_file(void)
{
    char *path;
    HANDLE handle = create_temporary(FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE, &path);

    free(path);
    return stream_on(win32_descriptor(handle, 0), "w+b");
}

/* The file is not held open, because another program could then not replace it. */
bool os_create_scratch(os_scratch_file *scratch)
{
    char *path;
    HANDLE handle = create_temporary(FILE_ATTRIBUTE_TEMPORARY, &path);

    *scratch = (os_scratch_file){.path = handle ? path : NULL};
    if (handle) {
        CloseHandle(handle);
    } else {
        free(path);
    }
    return handle != NULL;
}

void os_remove_scratch(os_scratch_file *scratch)
{
    if (scratch->path) {
        os_remove(scratch->path);
    }
    free(scratch->path);
    *scratch = (os_scratch_file){0};
}

/* Whether a file could be opened in that way. */
static bool may_open(const char *path, DWORD access)
{
    HANDLE handle = win32_open(path, access, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);

    if (handle) {
        CloseHandle(handle);
    }
    return handle != NULL;
}

FILE *os_create_unnamed(const char *path)
{
    char *const folder = path_beside(path, ".");
    const bool allowed = folder && may_open(folder, 0) &&
                         (!os_exists(path) || may_open(path, GENERIC_WRITE | DELETE));

    free(folder);
    return allowed ? os_temporary_file() : NULL;
}

bool os_give_name(FILE *file, const char *path)
{
    (void)file;
    (void)path;
    return false;
}

void os_allow_many_files(void)
{
    _setmaxstdio(STREAM_LIMIT);
}

void os_make_binary(FILE *file)
{
    fflush(file);
    _setmode(_fileno(file), _O_BINARY);
}

int os_descriptor_of(FILE *file)
{
    return _fileno(file);
}

/* _isatty would take NUL for a terminal. */
bool os_is_terminal(FILE *file)
{
    DWORD mode;
    return GetConsoleMode(win32_handle(_fileno(file)), &mode);
}

static int redirect_standard_output(int descriptor)
{
    fflush(stdout);
    const int saved = _dup(_fileno(stdout));

    if (saved >= 0 && descriptor >= 0) {
        _dup2(descriptor, _fileno(stdout));
    }
    return saved;
}

int os_hide_standard_output(void)
{
    const int nowhere = win32_descriptor(win32_open("NUL", GENERIC_WRITE, OPEN_EXISTING, 0), 0);
    const int saved = redirect_standard_output(nowhere);

    os_close(nowhere);
    return saved;
}

int os_divert_standard_output(void)
{
    return redirect_standard_output(_fileno(stderr));
}

void os_restore_standard_output(int saved)
{
    os_close(redirect_standard_output(saved));
    os_close(saved);
}
