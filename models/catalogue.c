#include "models/catalogue.h"

#include <string.h>
#include <strings.h>

static const part parts[] = {
    {.name = "bu9795zks2", .family = &bu9795_family, .segments = SEGMENT_RANGE(0, 34)},
    {.name = "bu9795akv", .family = &bu9795_family, .segments = SEGMENT_RANGE(0, 34)},
    {.name = "bu9795aks2", .family = &bu9795_family, .segments = SEGMENT_RANGE(0, 34)},
    {.name = "bu9795afv", .family = &bu9795_family, .segments = SEGMENT_RANGE(4, 30)},
    {.name = "bu9795aguw", .family = &bu9795_family, .segments = SEGMENT_RANGE(2, 32)},
};

const part *catalogue_part(size_t index)
{
    return index < COUNT_OF(parts) ? &parts[index] : NULL;
}

const part *catalogue_find(const char *name, segsim_error *error)
{
    char known[256] = "";

    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const size_t length = strlen(parts[i].name);
        if (strncasecmp(name, parts[i].name, length) == 0 &&
            (name[length] == '\0' || strcasecmp(name + length, "-M") == 0)) {
            return &parts[i];
        }
        append_text(known, sizeof known, "%s%s", i ? ", " : "", parts[i].name);
    }
    set_error(error, "unknown part '%.60s'; the parts are %s", name, known);
    return NULL;
}
