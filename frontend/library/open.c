/* segsim.h: the one call that needs the catalogue. */
#include "frontend/library/library.h"
#include "models/catalogue.h"

segsim *segsim_open(const char *part, const segsim_config *config, segsim_error *error)
{
    const struct part *const found = catalogue_find(part ? part : "", error);
    return found ? api_create(found, config ? config : &(segsim_config){0}, error) : NULL;
}
