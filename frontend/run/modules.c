#include "frontend/run/modules.h"

#include <stdlib.h>
#include <string.h>

#include "sim/util/files.h"
#include "sim/util/os.h"

/* On Windows they are installed beside the programs, where a plain name could be another's. */
#define MODULE_FILE(name) (OS_IS_WINDOWS ? "segsim-" name ".dll" : name ".so")

typedef struct {
    const char *file, *symbol;
    const char *title, *libraries; /* for the user */
} module_description;

/* From the program's own folder: where the build leaves them, and where `make install` does. */
static const char *const folders[] = {"modules", "../lib/segsim"};

/* The caller frees it. */
static char *find_module(const char *file)
{
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        char *const path = beside_program(line_of("%s/%s", folders[i], file).text);
        if (path && os_exists(path)) {
            return path;
        }
        free(path);
    }
    return NULL;
}

/* Every module's table begins with its version. */
static const void *load(const module_description *module, const char *purpose, segsim_error *error)
{
    char *path = find_module(module->file);
    segsim_error cause;

    /* A program built for the host lies anywhere, and has the modules' folder on its library path.
     */
    if (!path && os_load_symbol(module->file, module->symbol, &cause)) {
        path = strdup(module->file);
    }
    if (!path) {
        set_error(
            error,
            "%s needs the %s module (%s), which this segsim lacks. It is a headless build, or "
            "was moved without its modules. Install the full segsim, or build it with %s.",
            purpose, module->title, module->file, module->libraries);
        return NULL;
    }
    const char *const *version = os_load_symbol(path, module->symbol, &cause);
    if (!version) {
        set_error(error, "%s needs %s, which could not be loaded: %s", purpose, module->libraries,
                  cause.message);
    } else if (strcmp(*version, SEGSIM_VERSION) != 0) {
        set_error_at(error, path, 0,
                     "this module is of segsim %s, not " SEGSIM_VERSION "; install segsim again",
                     *version);
        version = NULL;
    }
    free(path);
    return version;
}

const draw_module *load_draw_module(const char *purpose, segsim_error *error)
{
    static const module_description module = {.file = MODULE_FILE("draw"),
                                              .symbol = "segsim_draw_module",
                                              .title = "drawing",
                                              .libraries = "Cairo, librsvg, libxml2 and giflib"};
    return load(&module, purpose, error);
}

const window_module *load_window_module(const char *purpose, segsim_error *error)
{
    static const module_description module = {.file = MODULE_FILE("window"),
                                              .symbol = "segsim_window_module",
                                              .title = "window",
                                              .libraries =
                                                  "SDL2, Cairo, librsvg, libxml2 and giflib"};
    return load(&module, purpose, error);
}
