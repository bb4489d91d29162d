/* os.h on POSIX: the running program, and its other parts. */
#include "sim/util/os.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdlib.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

void os_begin_program(int *count, char ***words) /* NOLINT: Windows changes both */
{
    (void)count;
    (void)words;
}

_Noreturn void os_end_program(int status)
{
    fflush(NULL);
    _Exit(status);
}

char *os_program_path(void)
{
#ifdef __APPLE__
    char path[PATH_MAX];
    uint32_t size = sizeof path;
    return _NSGetExecutablePath(path, &size) == 0 ? os_real_path(path) : NULL;
#else
    return os_real_path("/proc/self/exe");
#endif
}

const void *os_load_symbol(const char *path, const char *symbol, segsim_error *error)
{
    void *const library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    const void *const found = library ? dlsym(library, symbol) : NULL;

    if (!found) {
        set_error(error, "%s", dlerror());
    }
    return found;
}
