/* The parts that segsim knows. */
#ifndef MODELS_CATALOGUE_H
#define MODELS_CATALOGUE_H

#include "sim/part.h"

extern const part_family bu9795_family, bu97981_family, bu91510_family, bu97601_family;

/* The parts in turn, then NULL. */
const part *catalogue_part(size_t index);

/* By its name or ordering code, or by its family's name if that has one package. Any letter case
 * will do. */
const part *catalogue_find(const char *name, segsim_error *error);

#endif
