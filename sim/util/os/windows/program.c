/* os.h on Windows: the running program, and its other parts. */
#include <process.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "sim/util/os/windows/win32.h"
#include "sim/util/paths.h"

/* This one needs windows.h before it. */
#include <shellapi.h>

enum { LONGEST_PATH = 32768 };

static UINT console_code_page;
static atomic_int signal_holders;

/* The console keeps its code page after the program has ended. */
static void restore_console(void)
{
    fflush(NULL);
    SetConsoleOutputCP(console_code_page);
}

/* They live as long as the program. NULL if there is no memory. */
static char **words_in_utf8(int *count)
{
    wchar_t **const wide = CommandLineToArgvW(GetCommandLineW(), count);
    char **words = wide ? calloc((size_t)*count + 1, sizeof *words) : NULL;

    for (int i = 0; words && i < *count; i++) {
        words[i] = win32_narrow(wide[i]);
        if (!words[i]) {
            while (i > 0) {
                free(words[--i]);
            }
            free(words);
            words = NULL;
        }
    }
    LocalFree(wide);
    return words;
}

void os_begin_program(int *count, char ***words)
{
    int converted_count;
    char **const converted = words_in_utf8(&converted_count);

    if (converted) {
        *count = converted_count;
        *words = converted;
    }
    os_make_binary(stdout);
    os_make_binary(stderr);
    console_code_page = GetConsoleOutputCP();
    if (console_code_page != 0 && SetConsoleOutputCP(CP_UTF8)) {
        atexit(restore_console);
    }
}

_Noreturn void os_end_program(int status)
{
    _cexit();
    _Exit(status);
}

char *os_program_path(void)
{
    wchar_t *const wide = calloc(LONGEST_PATH, sizeof *wide);
    const bool found = wide && GetModuleFileNameW(NULL, wide, LONGEST_PATH) > 0;
    char *const path = found ? win32_narrow(wide) : NULL;
    char *const real = path ? os_real_path(path) : NULL;

    free(path);
    free(wide);
    return real;
}

/* A bare name is looked for beside the program, and then on the PATH. */
static HMODULE load_library(const char *path)
{
    char *const real = path_file_name(path) == path ? strdup(path) : os_real_path(path);
    wchar_t *const wide = real ? win32_wide(real) : NULL;

    for (wchar_t *at = wide; at && (at = wcschr(at, L'/')) != NULL;) {
        *at = L'\\';
    }
    HMODULE library = wide ? LoadLibraryW(wide) : NULL;
    free(wide);
    free(real);
    return library;
}

const void *os_load_symbol(const char *path, const char *symbol, segsim_error *error)
{
    HMODULE library = load_library(path);
    const union {
        FARPROC function;
        const void *data;
    } found = {.function = library ? GetProcAddress(library, symbol) : NULL};

    if (!library) {
        set_error_at(error, path, 0, "this DLL, or one that it needs, is missing or damaged");
    } else if (!found.data) {
        set_error_at(error, path, 0, "it has no %s", symbol);
    }
    return found.data;
}

/* Windows calls this in a thread of its own for Ctrl+C, and ends the program when it returns. */
static BOOL WINAPI wait_for_holders(DWORD event)
{
    (void)event;
    while (signal_holders > 0) {
        Sleep(1);
    }
    return FALSE;
}

os_signal_mask os_hold_signals(void)
{
    static atomic_flag has_handler = ATOMIC_FLAG_INIT;

    if (!atomic_flag_test_and_set(&has_handler)) {
        SetConsoleCtrlHandler(wait_for_holders, TRUE);
    }
    signal_holders++;
    return (os_signal_mask){{0}};
}

void os_release_signals(const os_signal_mask *before)
{
    (void)before;
    signal_holders--;
}

/* Windows has no such signals. */
void os_ignore_write_signals(void)
{
}
