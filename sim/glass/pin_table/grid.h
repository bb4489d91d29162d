/* The text of a pin table as rows and columns, whatever its encoding and separator. */
#ifndef SIM_GLASS_PIN_TABLE_GRID_H
#define SIM_GLASS_PIN_TABLE_GRID_H

#include "sim/util/error.h"

enum { GRID_LIMIT = 256 }; /* rows that are not blank, and columns */

typedef struct {
    const char *name; /* of the file */
    segsim_error *error;
    size_t rows, columns;
    int lines[GRID_LIMIT];               /* where each row is in the file */
    char *cells[GRID_LIMIT][GRID_LIMIT]; /* trimmed UTF-8, or NULL where empty */
} cell_grid;

/* NULL on failure. */
cell_grid *grid_parse(const char *name, const char *bytes, size_t size, segsim_error *error);
void grid_free(cell_grid *grid);

#endif
