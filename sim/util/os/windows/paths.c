/* os.h on Windows: paths and folders. */
#include <errno.h>
#include <stdlib.h>

#include "sim/util/os/windows/win32.h"
#include "sim/util/paths.h"

enum { REPLACE_TRIES = 20, REPLACE_PAUSE_MS = 50 };

/* A handle that only answers questions. Opening a pipe would use it up. */
static HANDLE look_at(const char *path)
{
    if (win32_names_pipe(path)) {
        return NULL;
    }
    return win32_open(path, 0, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
}

static bool describe_handle(HANDLE handle, BY_HANDLE_FILE_INFORMATION *about)
{
    return GetFileType(handle) == FILE_TYPE_DISK && GetFileInformationByHandle(handle, about);
}

/* False for all but a file or a folder. */
static bool describe(const char *path, BY_HANDLE_FILE_INFORMATION *about)
{
    HANDLE handle = look_at(path);

    if (!handle) {
        return false;
    }
    const bool described = describe_handle(handle, about);
    CloseHandle(handle);
    return described;
}

static uint64_t whole_number(DWORD high, DWORD low)
{
    return (uint64_t)high << 32 | low;
}

static os_file_id id_of(const BY_HANDLE_FILE_INFORMATION *about)
{
    return (os_file_id){.device = about->dwVolumeSerialNumber,
                        .number = whole_number(about->nFileIndexHigh, about->nFileIndexLow)};
}

os_file_kind os_path_kind(const char *path)
{
    HANDLE handle = look_at(path);

    if (!handle) {
        return win32_names_pipe(path) ? OS_PIPE : OS_MISSING;
    }
    const os_file_kind kind = win32_kind(handle);
    CloseHandle(handle);
    return kind;
}

bool os_is_stream(const char *path)
{
    const os_file_kind kind = os_path_kind(path);
    return kind != OS_MISSING && kind != OS_FILE;
}

/* A junction counts. A folder that a cloud service keeps is a reparse point too, but no link. */
bool os_is_link(const char *path)
{
    HANDLE handle = win32_open(path, 0, OPEN_EXISTING,
                               FILE_FLAG_BACKUP_SEMANTICS | FILE_FLAG_OPEN_REPARSE_POINT);
    FILE_ATTRIBUTE_TAG_INFO about;

    if (!handle) {
        return false;
    }
    const bool is_link =
        GetFileInformationByHandleEx(handle, FileAttributeTagInfo, &about, sizeof about) &&
        (about.FileAttributes & FILE_ATTRIBUTE_REPARSE_POINT) &&
        IsReparseTagNameSurrogate(about.ReparseTag);
    CloseHandle(handle);
    return is_link;
}

char *os_follow_links(const char *path)
{
    return os_is_link(path) && os_exists(path) ? os_real_path(path) : strdup(path);
}

/* "Out.vcd" and "out.vcd" will be one file. */
static bool keep_name_in_lower_case(os_file_id *id, const char *name)
{
    wchar_t *const wide = win32_wide(name);
    char *const lower = wide ? win32_narrow(CharLowerW(wide)) : NULL;
    const bool kept = lower && snprintf(id->name, sizeof id->name, "%s", lower) >= 0;

    free(wide);
    free(lower);
    return kept;
}

static bool identify_missing(const char *path, os_file_id *id)
{
    BY_HANDLE_FILE_INFORMATION about;
    char *const folder = path_beside(path, ".");
    const bool found = folder && describe(folder, &about);

    free(folder);
    if (found) {
        *id = id_of(&about);
    }
    return found && keep_name_in_lower_case(id, path_file_name(path));
}

bool os_identify(const char *path, os_file_id *id)
{
    const bool is_standard_input = strcmp(path, "-") == 0;
    BY_HANDLE_FILE_INFORMATION about;

    *id = (os_file_id){0};
    if (is_standard_input ? describe_handle(GetStdHandle(STD_INPUT_HANDLE), &about)
                          : describe(path, &about)) {
        *id = id_of(&about);
        return true;
    }
    return !is_standard_input && !os_exists(path) && identify_missing(path, id);
}

bool os_is_standard_output(const os_file_id *id)
{
    BY_HANDLE_FILE_INFORMATION about;

    if (!describe_handle(GetStdHandle(STD_OUTPUT_HANDLE), &about)) {
        return false;
    }
    const os_file_id output = id_of(&about);
    return os_same_id(&output, id);
}

uint64_t os_file_stamp(const char *path)
{
    BY_HANDLE_FILE_INFORMATION about;

    if (!describe(path, &about) || (about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY)) {
        return 0;
    }
    const uint64_t parts[] = {
        id_of(&about).number, whole_number(about.nFileSizeHigh, about.nFileSizeLow),
        whole_number(about.ftLastWriteTime.dwHighDateTime, about.ftLastWriteTime.dwLowDateTime)};
    return (parts[0] * 1000003 + parts[1]) * 1000003 + parts[2];
}

/* "C:/folder" from "\\?\C:\folder", and "//server/share" from "\\?\UNC\server\share". */
static char *plain_path(const wchar_t *extended)
{
    char *const text = win32_narrow(extended);
    char *path = NULL;

    if (text && text_starts_with(text, "\\\\?\\UNC\\")) {
        path = text_allocate("/%s", text + strlen("\\\\?\\UNC"));
    } else if (text) {
        path = strdup(text_starts_with(text, "\\\\?\\") ? text + strlen("\\\\?\\") : text);
    }
    for (char *at = path; at && (at = strchr(at, '\\')) != NULL;) {
        *at = '/';
    }
    free(text);
    return path;
}

char *os_real_path(const char *path)
{
    HANDLE handle = look_at(path);

    if (!handle) {
        return NULL;
    }
    const DWORD count = GetFinalPathNameByHandleW(handle, NULL, 0, 0) + 1;
    wchar_t *const wide = calloc(count, sizeof *wide);
    const bool found = wide && (GetFinalPathNameByHandleW(handle, wide, count, 0) || win32_fail());
    char *const real = found ? plain_path(wide) : NULL;
    free(wide);
    CloseHandle(handle);
    return real;
}

char *os_find_program(const char *path)
{
    char *const named = text_allocate("%s%s", path, text_has_extension(path, ".exe") ? "" : ".exe");
    char *const found = named && os_path_kind(named) == OS_FILE ? os_real_path(named) : NULL;

    free(named);
    return found;
}

static bool call_with_path(BOOL(WINAPI *function)(const wchar_t *path), const char *path)
{
    wchar_t *const wide = win32_path(path);
    const bool done = wide && (function(wide) || win32_fail());

    free(wide);
    return done;
}

static BOOL WINAPI create_folder(const wchar_t *path)
{
    return CreateDirectoryW(path, NULL);
}

bool os_make_folder(const char *path)
{
    return call_with_path(create_folder, path);
}

bool os_remove_empty_folder(const char *path)
{
    return call_with_path(RemoveDirectoryW, path);
}

bool os_remove(const char *path)
{
    return call_with_path(DeleteFileW, path);
}

/* A file that is open cannot be replaced, and a virus scanner opens each new one for a moment. */
static bool move_patiently(const wchar_t *from, const wchar_t *to)
{
    for (int tries = 1; !MoveFileExW(from, to, MOVEFILE_REPLACE_EXISTING); tries++) {
        win32_fail();
        if (errno != EACCES || tries == REPLACE_TRIES) {
            return false;
        }
        Sleep(REPLACE_PAUSE_MS);
    }
    return true;
}

bool os_replace(const char *from, const char *to)
{
    wchar_t *const wide_from = win32_path(from);
    wchar_t *const wide_to = win32_path(to);
    const bool moved = wide_from && wide_to && move_patiently(wide_from, wide_to);

    free(wide_from);
    free(wide_to);
    return moved;
}

/* A new file takes its permissions from its folder. */
bool os_copy_permissions(const char *from, const char *to)
{
    (void)from;
    (void)to;
    return true;
}

bool os_read_folder(const char *path, bool (*take)(void *context, const char *name), void *context)
{
    char *const pattern = path_in_folder(path, "*");
    wchar_t *const wide = pattern ? win32_path(pattern) : NULL;
    WIN32_FIND_DATAW entry;
    HANDLE search = wide ? FindFirstFileW(wide, &entry) : INVALID_HANDLE_VALUE;
    bool good = search != INVALID_HANDLE_VALUE || win32_fail();

    for (bool more = good; more;) {
        char *const name = win32_narrow(entry.cFileName);
        good = name && take(context, name);
        free(name);
        more = good && FindNextFileW(search, &entry);
        if (good && !more && GetLastError() != ERROR_NO_MORE_FILES) {
            good = win32_fail();
        }
    }
    if (search != INVALID_HANDLE_VALUE) {
        FindClose(search);
    }
    free(wide);
    free(pattern);
    return good;
}
