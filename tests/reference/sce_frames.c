/* The reference's own copy of the shipped frame layouts. */
#include "tests/reference/sce.h"

/* How many display bits open each frame, by the number of commons. Padding follows them. */
static const int bu91510_display_bits[][4] = {[3] = {54, 54, 51, 3}, [4] = {56, 56, 52, 52}};
static const int bu97601_display_bits[][4] = {
    [1] = {37, 0, 0, 0}, [2] = {36, 38, 0, 0}, [3] = {36, 36, 39, 0}, [4] = {36, 36, 36, 40}};

/* A walk along one frame, which copies its bits to the fields or the other way. */
typedef struct {
    int *bits;
    int at;
    bool encoding;
} walk;

static void field(walk *walk, int *value, int count, bool msb_first)
{
    int sum = 0;
    for (int i = 0; i < count; i++) {
        int *const bit = &walk->bits[walk->at++];
        const int place = msb_first ? count - 1 - i : i;
        if (walk->encoding) {
            *bit = *value == UNKNOWN ? UNKNOWN : *value >> place & 1;
        }
        sum = sum == UNKNOWN || *bit == UNKNOWN ? UNKNOWN : sum + (*bit << place);
    }
    *value = sum;
}

static void number(walk *walk, int *value, int count)
{
    field(walk, value, count, true);
}

static void flags(walk *walk, int *values, int count)
{
    for (int i = 0; i < count; i++) {
        number(walk, &values[i], 1);
    }
}

static void bu91510_controls(walk *walk, sce_fields *is, int dd)
{
    if (dd == 0) {
        walk->at = 59;
        number(walk, &is->p, 3);
        number(walk, &is->dr, 1);
        number(walk, &is->dt, 1);
        number(walk, &is->fc, 3);
        number(walk, &is->oc, 1);
        number(walk, &is->sc, 1);
        number(walk, &is->bu, 1);
    } else if (dd == 1) {
        walk->at = 60;
        flags(walk, is->pg, 6);
        number(walk, &is->pf, 4);
    } else {
        walk->at = 52;
        for (int i = 0; i < 3; i++) {
            field(walk, &is->w[(dd - 2) * 3 + i], 6, false);
        }
    }
}

static void bu97601_controls(walk *walk, sce_fields *is, int dd)
{
    if (dd == 0) {
        walk->at = 46;
        number(walk, &is->km, 3);
        number(walk, &is->p, 5);
        number(walk, &is->fl, 1);
        number(walk, &is->dr, 1);
        number(walk, &is->dt, 2);
        number(walk, &is->fc, 7);
        number(walk, &is->oc, 1);
        number(walk, &is->sc, 1);
        number(walk, &is->bu, 3);
    } else if (dd == 1) {
        walk->at = 40;
        flags(walk, is->pg, 6);
        flags(walk, is->ep, 16);
        number(walk, &is->pf, 4);
        number(walk, &is->ct, 4);
    } else {
        walk->at = 43;
        for (int i = 0; i < 3; i++) {
            number(walk, &is->w[(dd - 2) * 3 + i], 9);
        }
    }
}

int sce_commons(const ref_part *part, int dt)
{
    if (dt == UNKNOWN) {
        return 4;
    }
    return is_bu97601(part) ? dt + 1 : 4 - dt;
}

/* The controls come first, because DT says where the display bits lie. */
static void walk_frame(const ref_part *part, walk *walk, sce_fields *is, int dd)
{
    (is_bu97601(part) ? bu97601_controls : bu91510_controls)(walk, is, dd);
    const int commons = sce_commons(part, is->dt);
    const int *const counts =
        is_bu97601(part) ? bu97601_display_bits[commons] : bu91510_display_bits[commons];
    int first = 0;
    for (int before = 0; before < dd; before++) {
        first += counts[before];
    }
    walk->at = 0;
    flags(walk, &is->d[first], counts[dd]);
}

sce_fields sce_after_reset(const ref_part *part)
{
    sce_fields is = {.km = 7, .sc = 1, .bu = 1};
    if (is_bu97601(part)) {
        is.dt = 3;
        is.bu = 7;
    }
    ref_make_unknown(is.d, sizeof is.d);
    return is;
}

void sce_encode(const ref_part *part, const sce_fields *fields, int dd, int bits[REF_FRAME_BITS])
{
    sce_fields is = *fields;
    walk walk = {.bits = bits, .encoding = true};
    walk_frame(part, &walk, &is, dd);
    bits[REF_FRAME_BITS - 2] = dd / 2;
    bits[REF_FRAME_BITS - 1] = dd % 2;
}

/* PG and EP are one register each, so one unknown bit makes all of it unknown. */
static void spread_unknown(int *bits, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (bits[i] == UNKNOWN) {
            ref_make_unknown(bits, count * sizeof *bits);
        }
    }
}

void sce_decode(reference *ref)
{
    ref_sce_state *const chip = &ref->sce;
    const sce_fields after_reset = sce_after_reset(ref->part);
    chip->is = chip->counted = after_reset;
    for (int dd = 0; dd < 4; dd++) {
        int bits[REF_FRAME_BITS];
        ref_make_unknown(bits, sizeof bits);
        sce_encode(ref->part, &after_reset, dd, bits);
        for (int i = 0; i < REF_FRAME_BITS; i++) {
            bits[i] = known_or(chip->latches[dd][i], bits[i]);
        }
        walk_frame(ref->part, &(walk){.bits = bits}, &chip->counted, dd);
        walk_frame(ref->part, &(walk){.bits = chip->latches[dd]}, &chip->is, dd);
    }
    spread_unknown(chip->is.pg, COUNT_OF(chip->is.pg));
    spread_unknown(chip->is.ep, COUNT_OF(chip->is.ep));
}
