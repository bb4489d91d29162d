/* BU97601's key pins, from "Key Scan Operation Function" and docs/bu97601.md. */
#include "tests/reference/sce.h"

enum { LINES = 5, COLUMNS = 4, KS1 = 22, KI1 = 31 };

const ref_matrix bu97601_matrix = {.lines = LINES,
                                   .columns = COLUMNS,
                                   .shared_lines = LINES,
                                   .first_segment = KS1,
                                   .pulse_clocks = 928,
                                   .request_clocks = 9904};

static bool keys_in_use(const reference *ref)
{
    return ref->sce.is.km != UNKNOWN && ref->sce.is.km < LINES;
}

void sce_keys_settle(reference *ref)
{
    static const unsigned by_bu[] = {0x1F, 0x10, 0x18, 0x1C, 0x1E, 0x1F, 0x1F, 0x1F};
    const bool saving = sce_saving(ref);
    if (keys_in_use(ref)) {
        const unsigned standby = by_bu[saving ? ref->sce.is.bu : 0];
        keys_ask(ref, ref->sce.is.km, ref_input(ref, INPUT_INHB) ? standby : 0, saving);
    } else {
        keys_ask(ref, LINES, 0, saving);
    }
}

void sce_keys_levels(const reference *ref, int32_t levels_uv[OUTPUT_COUNT])
{
    if (!is_bu97601(ref->part)) {
        return;
    }
    keys_levels(ref, levels_uv);
    if (ref->sce.is.km == UNKNOWN) {
        for (int line = 0; ref_input(ref, INPUT_INHB) && line < LINES; line++) {
            levels_uv[OUTPUT_SEG + KS1 + line] = LEVEL_UNKNOWN;
        }
        for (int column = 0; column < COLUMNS; column++) {
            levels_uv[OUTPUT_SEG + KI1 + column] = LEVEL_UNKNOWN;
        }
    }
    for (int column = 0; keys_in_use(ref) && column < COLUMNS; column++) {
        levels_uv[OUTPUT_SEG + KI1 + column] = LEVEL_FLOATING;
    }
}
