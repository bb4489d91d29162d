/* The likely faults, and how each is undone. */
#ifndef SIM_DIAGNOSIS_HYPOTHESIS_H
#define SIM_DIAGNOSIS_HYPOTHESIS_H

#include "sim/diagnosis/diagnosis.h"
#include "sim/diagnosis/evidence.h"
#include "sim/diagnosis/rewrite.h"

/* The reading in which a hypothesis looks for its fault. */
typedef struct {
    const excerpt *excerpt;
    const reading *reading;
    const bus_record *bus;
    player *player;
    other_part_source *other_part;
    void *context;
} suspect;

/* How far the pin changes alone show a fault, in the points of evidence_gain. */
typedef enum { PINS_SAY_NOTHING, PINS_SUGGEST, PINS_PROVE } pin_support;

typedef struct {
    pin_support support;
    const part *other_part; /* the part that the traffic is for, or NULL */
    bool guessed;    /* where each transfer ends was guessed, so its commands are not counted */
    text_line fault; /* whole sentences */
    text_line fix;
} explanation;

/* Makes `repaired` from the suspect, with one form of a fault undone. False if the suspect cannot
 * have that form, or if memory runs out. */
typedef bool undo_function(const suspect *suspect, unsigned form, reading *repaired,
                           explanation *why);

typedef struct {
    undo_function *undo;
    const char *lead_in; /* to the sentence on what the repaired reading gives */
    finding_id cause;
    unsigned forms;
    int points_needed;
    bool may_look_right;  /* it can leave a run that looks right */
    bool may_look_odd;    /* it can leave a run that only looks odd */
    bool may_be_harmless; /* it is a cause only where it changes the result */
    bool explains_timing; /* the repair keeps the input's edges, so their timing is evidence */
    bool removes_bits;    /* so the lengths that it leaves short frames with are evidence */
    bool changes_part;    /* so it is never one of a pair */
    bool needs_display;   /* it rests on what the glass shows, so the display must come on */
    bool comes_last;      /* no second fault is sought in its repaired reading */
} hypothesis;

/* In hypotheses.c, in the order in which faults must be undone. */
enum { HYPOTHESIS_COUNT = 13 };
extern const hypothesis hypotheses[HYPOTHESIS_COUNT];

/* In wires.c */
enum { SWAP_FORMS = 6 };
undo_function undo_swapped_wires, undo_select_polarity, undo_inhibit;

/* In clocking.c */
enum { MODE_FORMS = 2, GLITCH_FORMS = 3 };
undo_function undo_spi_mode, undo_glitch;

/* In framing.c */
enum { EARLY_FORMS = 4, PER_BYTE_FORMS = 128 };
undo_function undo_select_early, undo_select_per_byte, undo_code_inside_select;

/* In bytes.c */
enum { BIT_ORDER_FORMS = 2, BYTE_SWAP_FORMS = 2 };
undo_function undo_bit_order, undo_byte_swap, undo_nibble_swap;

/* In target.c */
enum { OFFSET_FORMS = 12, OTHER_PART_FORMS = 16 };
undo_function undo_address_offset, undo_wrong_part;

static inline pin_name suspect_pin(const suspect *suspect, input_id input)
{
    return input_name(suspect->reading->setup.part, input);
}

static inline const bus_description *suspect_bus(const suspect *suspect)
{
    return suspect->reading->setup.part->family->bus;
}

/* Whether the input is a capture, so that a probe or --map may be what is wrong. */
static inline bool is_captured(const chip_setup *setup)
{
    return setup->recorded != 0;
}

#endif
