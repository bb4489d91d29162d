#include "tests/faults/plan.h"

static const char *const names[BUG_COUNT] = {
    [BUG_BIT_ORDER] = "bit-order",
    [BUG_SPI_MODE] = "spi-mode",
    [BUG_SELECT_POLARITY] = "select-polarity",
    [BUG_SELECT_PER_BYTE] = "select-per-byte",
    [BUG_SELECT_EARLY] = "select-early",
    [BUG_CODE_INSIDE_SELECT] = "code-inside-select",
    [BUG_SWAPPED_WIRES] = "swapped-wires",
    [BUG_GLITCH] = "glitch",
    [BUG_INHIBITED] = "inhibited",
    [BUG_BYTE_SWAP] = "byte-swap",
    [BUG_NIBBLE_SWAP] = "nibble-swap",
    [BUG_ADDRESS_OFFSET] = "address-offset",
    [BUG_DEAD_LINE] = "dead-line",
    [BUG_WRONG_PART] = "wrong-part",
    [BUG_NEVER_ON] = "never-on",
    [BUG_RAM_NOT_CLEARED] = "ram-not-cleared",
    [BUG_CLOCK_TOO_FAST] = "clock-too-fast",
    [BUG_UNKNOWN_COMMAND] = "unknown-command",
    [BUG_FLASH_BYTES] = "flash-bytes",
    [BUG_START_NOT_GIVEN] = "start-not-given",
};

/* The columns are the name, the panel, the family, the bus, the segments and the shortest bit. */
static const target_chip chips[] = {
    {"bu9795afv", "thermometer", TARGET_BU9795, false, 4, 30, 400},
    {"bu9795zks2", "thermometer", TARGET_BU9795, false, 0, 34, 400},
    {"bu97981kv", "alarm-clock", TARGET_BU97981, false, 0, 44, 250},
    {"bu91510kv", "climate", TARGET_BU91510, true, 1, 50, 400},
    {"bu97601fv", "car-radio", TARGET_BU97601, true, 5, 26, 400},
};

const char *bug_name(bug_kind kind)
{
    return names[kind];
}

bool plan_has(const case_plan *plan, bug_kind kind)
{
    return bit(plan->bugs, kind);
}

int plan_number(case_plan *plan, int low, int high)
{
    return low + (int)(random_next(&plan->random) % (uint32_t)(high - low + 1));
}

bool plan_one_in(case_plan *plan, int count)
{
    return plan_number(plan, 1, count) == 1;
}

void plan_shuffle(case_plan *plan, int *order, int count)
{
    for (int i = 0; i < count; i++) {
        const int other = plan_number(plan, 0, i);
        order[i] = i;
        order[i] = order[other];
        order[other] = i;
    }
}

/* A chip on the SCE bus has no commands and no addresses, and its display data is not in whole
 * bytes. A chip on the CSB bus has no device code. */
static bool bugs_fit(bug_set bugs, const target_chip *chip)
{
    const bug_set only_csb = MISPLACING_BUGS | BUG(BUG_UNKNOWN_COMMAND) | BUG(BUG_FLASH_BYTES);
    const bug_set only_sce = BUG(BUG_CODE_INSIDE_SELECT);

    return !(bugs & (chip->has_sce ? only_csb : only_sce));
}

bool bugs_fit_a_chip(bug_set bugs)
{
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        if (bugs_fit(bugs, &chips[i])) {
            return true;
        }
    }
    return false;
}

static void choose_chips(case_plan *plan)
{
    do {
        plan->chip = &PLAN_PICK(plan, chips);
    } while (!bugs_fit(plan->bugs, plan->chip));

    plan->fitted = plan->chip;
    while (plan_has(plan, BUG_WRONG_PART) && plan->fitted->family == plan->chip->family) {
        plan->fitted = &PLAN_PICK(plan, chips);
    }
    plan->description = line_of("firmware for %s", plan->chip->name);
}

static void choose_bit_time(case_plan *plan)
{
    static const int usual_ns[] = {250, 400, 500, 1000, 2000, 4000, 8000, 10000, 20000, 50000};

    do {
        plan->bit_ns = PLAN_PICK(plan, usual_ns);
    } while (plan->bit_ns < plan->chip->shortest_bit_ns ||
             plan->bit_ns < plan->fitted->shortest_bit_ns);

    if (plan_has(plan, BUG_CLOCK_TOO_FAST)) {
        plan->bit_ns = plan_number(plan, 60, 190);
    } else if (plan->bit_ns < 50000 && plan_one_in(plan, 2)) {
        plan->bit_ns += plan_number(plan, 1, plan->bit_ns / 2);
    }
    PLAN_DESCRIBE(plan, "%d ns a bit", plan->bit_ns);
}

/* A capture can show a ring only if two samples fit well inside one level of the clock. */
static void choose_sampling(case_plan *plan)
{
    const int fewest = plan_has(plan, BUG_GLITCH) ? 16 : 4;

    if (plan_one_in(plan, 2)) {
        plan->sample_ns = 1;
        PLAN_DESCRIBE(plan, "exact");
        return;
    }
    const int most = plan_one_in(plan, 2) ? 2 * fewest : 50;
    plan->sample_ns = plan->bit_ns / plan_number(plan, fewest, most);
    PLAN_DESCRIBE(plan, "sampled every %d ns", plan->sample_ns);
}

/* One part's panel does not fit another part, and a panel may have no pixel in a frame that is left
 * out. Misplaced data shows only on a panel. */
static void choose_panel(case_plan *plan)
{
    const bool leaves_frame_out = plan->chip->has_sce && plan_has(plan, BUG_RAM_NOT_CLEARED);

    if (!plan_has(plan, BUG_WRONG_PART) && !leaves_frame_out) {
        plan->has_panel = (plan->bugs & MISPLACING_BUGS) || !plan_one_in(plan, 4);
    }
}

/* A mid-run capture may hold nothing but an address and data, and any data is valid. So it gets a
 * bug that has a cause only if there is a panel, whose text can be the evidence. */
static void choose_start(case_plan *plan)
{
    const bool needs_setup = plan_has(plan, BUG_NEVER_ON) || plan_has(plan, BUG_RAM_NOT_CLEARED);

    if (plan_has(plan, BUG_START_NOT_GIVEN)) {
        plan->starts_mid_run = true;
    } else if (!needs_setup && (plan->bugs == 0 || plan->has_panel)) {
        plan->starts_mid_run = plan_one_in(plan, 8);
    }
    if (plan->starts_mid_run) {
        PLAN_DESCRIBE(plan, "mid-run");
    }
}

void plan_choose(case_plan *plan, bug_set bugs)
{
    *plan = (case_plan){.random = plan->random, .bugs = bugs};
    choose_chips(plan);
    choose_bit_time(plan);
    choose_sampling(plan);
    choose_panel(plan);
    choose_start(plan);
}
