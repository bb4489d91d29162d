/* os.h on POSIX: the running program's other parts. */
#include "sim/util/os.h"

#include <dlfcn.h>
#include <stdlib.h>

#include "sim/util/files.h"

char *os_program_path(void)
{
    return os_real_path("/proc/self/exe");
}

char *os_beside_program(const char *path)
{
    char *const program = os_program_path();
    char *const beside = program ? path_beside(program, path) : NULL;

    free(program);
    return beside;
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
