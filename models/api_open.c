/* segsim.h: the one call that needs the catalogue. */
#include "models/catalogue.h"
#include "sim/api.h"

segsim *segsim_open(const char *part, const segsim_config *config, segsim_error *error)
{
    const struct part *const found = catalogue_find(part ? part : "", error);
    return found ? api_create(found, config ? config : &(segsim_config){0}, error) : NULL;
}
