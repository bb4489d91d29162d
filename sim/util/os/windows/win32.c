#include "sim/util/os/windows/win32.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <wchar.h>

enum { SHORT_PATH_LIMIT = MAX_PATH - 12 }; /* that of a folder, which is the lower */

wchar_t *win32_wide(const char *text)
{
    const bool is_utf8 = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, NULL, 0) > 0;
    const UINT code_page = is_utf8 ? CP_UTF8 : CP_ACP;
    const int count = MultiByteToWideChar(code_page, 0, text, -1, NULL, 0);
    wchar_t *const wide = calloc((size_t)count + 1, sizeof *wide);

    if (wide) {
        MultiByteToWideChar(code_page, 0, text, -1, wide, count);
    }
    return wide;
}

char *win32_narrow(const wchar_t *text)
{
    const int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *const narrow = calloc((size_t)size + 1, 1);

    if (narrow) {
        WideCharToMultiByte(CP_UTF8, 0, text, -1, narrow, size, NULL, NULL);
    }
    return narrow;
}

static wchar_t *joined(const wchar_t *first, const wchar_t *second)
{
    const size_t lengths[] = {wcslen(first), wcslen(second)};
    wchar_t *const both = calloc(lengths[0] + lengths[1] + 1, sizeof *both);

    if (both) {
        wmemcpy(both, first, lengths[0]);
        wmemcpy(both + lengths[0], second, lengths[1]);
    }
    return both;
}

/* \\?\C:\folder or \\?\UNC\server\share, from a full path. */
static wchar_t *extended_path(const wchar_t *full)
{
    if (wcsncmp(full, L"\\\\?\\", 4) == 0) {
        return joined(L"", full);
    }
    return full[0] == L'\\' ? joined(L"\\\\?\\UNC", full + 1) : joined(L"\\\\?\\", full);
}

wchar_t *win32_path(const char *path)
{
    wchar_t *const wide = win32_wide(path);
    const DWORD count = wide ? GetFullPathNameW(wide, 0, NULL, NULL) : 0;

    if (count < SHORT_PATH_LIMIT) {
        return wide;
    }
    wchar_t *const full = calloc(count, sizeof *full);
    wchar_t *const extended =
        full && GetFullPathNameW(wide, count, full, NULL) > 0 ? extended_path(full) : NULL;
    free(full);
    free(wide);
    return extended;
}

bool win32_fail(void)
{
    static const struct {
        DWORD code;
        int number;
    } errors[] = {
        {ERROR_FILE_NOT_FOUND, ENOENT},    {ERROR_PATH_NOT_FOUND, ENOENT},
        {ERROR_INVALID_DRIVE, ENOENT},     {ERROR_BAD_NETPATH, ENOENT},
        {ERROR_INVALID_NAME, ENOENT},      {ERROR_DIRECTORY, ENOTDIR},
        {ERROR_ACCESS_DENIED, EACCES},     {ERROR_SHARING_VIOLATION, EACCES},
        {ERROR_LOCK_VIOLATION, EACCES},    {ERROR_WRITE_PROTECT, EROFS},
        {ERROR_FILE_EXISTS, EEXIST},       {ERROR_ALREADY_EXISTS, EEXIST},
        {ERROR_DISK_FULL, ENOSPC},         {ERROR_DIR_NOT_EMPTY, ENOTEMPTY},
        {ERROR_NOT_ENOUGH_MEMORY, ENOMEM}, {ERROR_TOO_MANY_OPEN_FILES, EMFILE},
        {ERROR_BAD_EXE_FORMAT, ENOEXEC},   {ERROR_FILENAME_EXCED_RANGE, ENAMETOOLONG},
        {ERROR_BROKEN_PIPE, EPIPE},        {ERROR_NO_DATA, EPIPE},
    };
    const DWORD code = GetLastError();

    errno = EIO;
    for (size_t i = 0; i < COUNT_OF(errors); i++) {
        if (errors[i].code == code) {
            errno = errors[i].number;
        }
    }
    return false;
}

HANDLE win32_open(const char *path, DWORD access, DWORD disposition, DWORD flags)
{
    const DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
    wchar_t *const wide = win32_path(path);

    if (!wide) {
        return NULL;
    }
    HANDLE handle = CreateFileW(wide, access, sharing, NULL, disposition, flags, NULL);
    if (handle == INVALID_HANDLE_VALUE) {
        win32_fail();
        handle = NULL;
    }
    free(wide);
    return handle;
}

int win32_descriptor(HANDLE handle, int flags)
{
    const int descriptor = handle ? _open_osfhandle((intptr_t)handle, flags | _O_BINARY) : -1;

    if (handle && descriptor < 0) {
        CloseHandle(handle);
    }
    return descriptor;
}

HANDLE win32_handle(int descriptor)
{
    return (HANDLE)_get_osfhandle(descriptor);
}

os_file_kind win32_kind(HANDLE handle)
{
    const DWORD type = GetFileType(handle);
    BY_HANDLE_FILE_INFORMATION about;

    if (type != FILE_TYPE_DISK) {
        return type == FILE_TYPE_PIPE ? OS_PIPE : OS_DEVICE;
    }
    const bool is_folder = GetFileInformationByHandle(handle, &about) &&
                           (about.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY);
    return is_folder ? OS_FOLDER : OS_FILE;
}

bool win32_names_pipe(const char *path)
{
    return text_starts_with(path, "\\\\.\\pipe\\") || text_starts_with(path, "//./pipe/");
}
