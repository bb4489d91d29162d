/* What the files of the reference's BU91510 and BU97601 share. */
#ifndef TESTS_REFERENCE_SCE_H
#define TESTS_REFERENCE_SCE_H

#include "tests/reference/reference.h"

static inline bool is_bu97601(const ref_part *part)
{
    return part->family == &ref_bu97601;
}

/* In sce_frames.c */
int sce_commons(const ref_part *part, int dt);
sce_fields sce_after_reset(const ref_part *part);
void sce_encode(const ref_part *part, const sce_fields *fields, int dd, int bits[REF_FRAME_BITS]);
void sce_decode(reference *ref); /* from the latches to `is` and `counted` */

/* In sce.c */
bool sce_saving(const reference *ref);

/* In sce_keys.c */
extern const ref_matrix bu97601_matrix;
void sce_keys_settle(reference *ref);
void sce_keys_levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT]);

#endif
