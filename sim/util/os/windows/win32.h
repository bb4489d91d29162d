/* What the files of the Windows port share: wide text, handles and error codes. */
#ifndef SIM_UTIL_OS_WINDOWS_WIN32_H
#define SIM_UTIL_OS_WINDOWS_WIN32_H

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include "sim/util/os.h"

/* Text that is not UTF-8 is read in the system's code page, as a plain main receives it. The caller
 * frees each result, which is NULL if there is no memory. */
wchar_t *win32_wide(const char *text);
char *win32_narrow(const wchar_t *text);

/* The same for a path. A long one is given the form that lifts the limit of 260 characters. */
wchar_t *win32_path(const char *path);

/* Sets errno from the last error of a call to Windows, and returns false. */
bool win32_fail(void);

/* CreateFile, but others may still read, write and remove the file. NULL if it fails. */
HANDLE win32_open(const char *path, DWORD access, DWORD disposition, DWORD flags);

/* The descriptor takes over the handle, which may be NULL. */
int win32_descriptor(HANDLE handle, int flags);
HANDLE win32_handle(int descriptor);

os_file_kind win32_kind(HANDLE handle);
bool win32_names_pipe(const char *path);

#endif
