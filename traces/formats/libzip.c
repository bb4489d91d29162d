#include "traces/formats/libzip.h"

#include "sim/util/os.h"

#ifdef LIBZIP_SONAME

_Static_assert(sizeof LIBZIP_SONAME > 1, "libzip's soname was not found; give make LIBZIP_SONAME");

#define LOAD(name) os_load_function(&library->name, LIBZIP_SONAME, #name, cause)

#else /* libzip is linked like any other library */

#define LOAD(name) ((void)cause, (library->name = (name)) != NULL)

#endif

bool libzip_load(libzip *library, segsim_error *cause)
{
    return LOAD(zip_discard) && LOAD(zip_error_fini) && LOAD(zip_error_init_with_code) &&
           LOAD(zip_error_strerror) && LOAD(zip_fclose) && LOAD(zip_fdopen) &&
           LOAD(zip_file_strerror) && LOAD(zip_fopen) && LOAD(zip_fread) &&
           LOAD(zip_get_num_entries) && LOAD(zip_name_locate) && LOAD(zip_stat) &&
           LOAD(zip_stat_index) && LOAD(zip_strerror);
}
