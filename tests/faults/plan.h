/* The choices that every part of a random case depends on: its bugs, its chip and its rates. */
#ifndef TESTS_FAULTS_PLAN_H
#define TESTS_FAULTS_PLAN_H

#include "sim/util/text.h"
#include "tests/support.h"

typedef enum {
    /* Each of these has a cause code. */
    BUG_BIT_ORDER,
    BUG_SPI_MODE,
    BUG_SELECT_POLARITY,
    BUG_SELECT_PER_BYTE,
    BUG_SELECT_EARLY,
    BUG_CODE_INSIDE_SELECT,
    BUG_SWAPPED_WIRES,
    BUG_GLITCH,
    BUG_INHIBITED,
    BUG_BYTE_SWAP,
    BUG_NIBBLE_SWAP,
    BUG_ADDRESS_OFFSET,
    BUG_DEAD_LINE,
    BUG_WRONG_PART,
    /* These have none. */
    BUG_NEVER_ON,
    BUG_RAM_NOT_CLEARED,
    BUG_CLOCK_TOO_FAST,
    BUG_UNKNOWN_COMMAND,
    BUG_FLASH_BYTES,
    BUG_START_NOT_GIVEN,
    BUG_UNLISTED_PART, /* The firmware is for a part that is not built in. */
    BUG_COUNT
} bug_kind;

enum { BUGS_WITH_CAUSE = BUG_NEVER_ON };

typedef uint32_t bug_set;
#define BUG(kind) (UINT32_C(1) << (kind))
#define MISPLACING_BUGS (BUG(BUG_BYTE_SWAP) | BUG(BUG_NIBBLE_SWAP) | BUG(BUG_ADDRESS_OFFSET))

/* For a bug that has a cause, this is the code without "cause.". */
const char *bug_name(bug_kind kind);

/* Tells whether some chip can have all of these bugs at once. */
bool bugs_fit_a_chip(bug_set bugs);

typedef enum {
    TARGET_BU9795,
    TARGET_BU97981,
    TARGET_BU91510,
    TARGET_BU97601,
    /* These are the relatives. */
    TARGET_LC75853N,
    TARGET_LC75854,
    TARGET_LC75823,
    TARGET_LC75824,
    TARGET_USER_PART,
    TARGET_COUNT
} target_family;

typedef struct {
    const char *name, *title;
    const char *builtin_panel; /* It is NULL if there is none. */
    target_family family;
    int device_code; /* It is 0 on the CSB bus. */
    int commons;
    int first_segment, last_segment; /* A generated panel may use these. They count from 0. */
    int shortest_bit_ns;
} target_chip;

static inline bool has_sce(const target_chip *chip)
{
    return chip->device_code != 0;
}

static inline bool is_relative(const target_chip *chip)
{
    return chip->family >= TARGET_LC75853N;
}

/* These two stay in reset until every frame has come, and have no INHb pin. */
static inline bool awaits_all_frames(const target_chip *chip)
{
    return chip->family == TARGET_LC75853N || chip->family == TARGET_LC75854;
}

typedef struct {
    uint64_t random;
    bug_set bugs;
    const target_chip *chip;   /* The firmware is written for this chip. */
    const target_chip *fitted; /* The simulator is given this chip. */
    int bit_ns;
    int sample_ns; /* It is 1 in an exact capture. */
    bool has_panel, starts_mid_run;
    bool is_excluded; /* The bug came out harmless, or no capture could show it. */
    text_line description;
} case_plan;

/* Makes the choices afresh. The random state carries on from where it is. With `for_relative`, the
 * case has one of the relatives of the ROHM parts, if any can have the bugs. */
void plan_choose(case_plan *plan, bug_set bugs, bool for_relative);

/* Returns the value for --chip. For the user's part, it writes the file. */
const char *chip_argument(const target_chip *chip);

bool plan_has(const case_plan *plan, bug_kind kind);
int plan_number(case_plan *plan, int low, int high); /* Both ends are included. */
bool plan_one_in(case_plan *plan, int count);

/* Fills `order` with the numbers from 0 to `count` - 1, in a random order. */
void plan_shuffle(case_plan *plan, int *order, int count);

#define PLAN_PICK(plan, array) ((array)[plan_number(plan, 0, (int)COUNT_OF(array) - 1)])
#define PLAN_DESCRIBE(plan, ...) line_add(&(plan)->description, ", " __VA_ARGS__)

#endif
