/* The calls of libzip that segsim uses. On Linux, the library is loaded only when an archive is
 * opened, because it brings libcrypto with it, and loading that would slow the start of every
 * command. */
#ifndef TRACES_FORMATS_LIBZIP_H
#define TRACES_FORMATS_LIBZIP_H

#include <zip.h>

#include "sim/util/error.h"

typedef struct {
    __typeof__(zip_discard) *zip_discard;
    __typeof__(zip_error_fini) *zip_error_fini;
    __typeof__(zip_error_init_with_code) *zip_error_init_with_code;
    __typeof__(zip_error_strerror) *zip_error_strerror;
    __typeof__(zip_fclose) *zip_fclose;
    __typeof__(zip_fdopen) *zip_fdopen;
    __typeof__(zip_file_strerror) *zip_file_strerror;
    __typeof__(zip_fopen) *zip_fopen;
    __typeof__(zip_fread) *zip_fread;
    __typeof__(zip_get_num_entries) *zip_get_num_entries;
    __typeof__(zip_name_locate) *zip_name_locate;
    __typeof__(zip_stat) *zip_stat;
    __typeof__(zip_stat_index) *zip_stat_index;
    __typeof__(zip_strerror) *zip_strerror;
} libzip;

/* On failure, `cause` is what the system's loader said. */
bool libzip_load(libzip *library, segsim_error *cause);

#endif
