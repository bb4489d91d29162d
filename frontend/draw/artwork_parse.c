/* Hands a document to librsvg. */
#include <librsvg/rsvg.h>

#include "frontend/draw/artwork.h"

void *artwork_parse(const void *bytes, size_t size, const char *path, segsim_error *error)
{
    GError *problem = NULL;
    RsvgHandle *const handle = rsvg_handle_new_from_data(bytes, size, &problem);

    if (!handle) {
        set_error_at(error, path, 0, "cannot draw this SVG: %.300s", problem->message);
        g_error_free(problem);
    }
    return handle;
}
