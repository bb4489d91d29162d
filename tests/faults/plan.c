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
    [BUG_UNLISTED_PART] = "unlisted-part",
};

/* The columns are the name, the title, the panel, the family, the device code, the commons, the
 * segments and the shortest bit. */
static const target_chip chips[] = {
    {"bu9795afv", "BU9795", "thermometer", TARGET_BU9795, 0, 4, 4, 30, 400},
    {"bu9795zks2", "BU9795", "thermometer", TARGET_BU9795, 0, 4, 0, 34, 400},
    {"bu97981kv", "BU97981", "alarm-clock", TARGET_BU97981, 0, 4, 0, 44, 250},
    {"bu91510kv", "BU91510", "climate", TARGET_BU91510, 0x41, 4, 1, 50, 400},
    {"bu97601fv", "BU97601", "car-radio", TARGET_BU97601, 0x46, 4, 5, 26, 400},
    {"lc75853n", "LC75853N", "toyota-radio", TARGET_LC75853N, 0x42, 3, 2, 41, 400},
    {"lc75854", "LC75854", NULL, TARGET_LC75854, 0x42, 4, 2, 40, 400},
    {"lc75823", "LC75823", NULL, TARGET_LC75823, 0x41, 3, 0, 51, 250},
    {"lc75824", "LC75824", NULL, TARGET_LC75824, 0x41, 4, 2, 50, 400},
    {"tiny32", "TINY32", NULL, TARGET_USER_PART, 0x41, 3, 2, 31, 400},
};

enum { ROHM_CHIPS = 5 };

/* This is the example of docs/part-files.md, with more segments and a second frame. */
static const char user_part[] =
    "{\"format\": 1, \"name\": \"tiny32\", \"device_code\": \"41h\",\n"
    "\"pins\": [\"SCE\", \"SCL\", \"SDI\", \"INHb\", \"COM1-COM3\", \"S1-S2/P1-P2\", \"S3-S32\"],\n"
    "\"frames\": {\"1/3\": [\"D1-D48 0*2 P0-P1 DR SC BU DD=0\", \"D49-D96 0*7 DD=1\"]},\n"
    "\"fields\": {\n"
    " \"P\": {\"bits\": \"P0-P1\", \"role\": \"ports\", \"values\": [0, 1, 2, 2]},\n"
    " \"DR\": {\"role\": \"bias\", \"values\": [\"1/3\", \"1/2\"]},\n"
    " \"SC\": {\"role\": \"segments\", \"reset\": 1, \"values\": [\"on\", \"off\"]},\n"
    " \"BU\": {\"role\": \"power_saving\", \"reset\": 1, \"values\": [\"normal\", \"saving\"]}},\n"
    "\"drive\": {\"duty\": \"1/3\", \"frame_divider\": 384, \"first_step\": \"high\",\n"
    " \"dark_at_half_bias\": \"rail\"},\n"
    "\"supply\": {\"min\": \"2.7V\", \"typical\": \"5V\", \"max\": \"6V\",\n"
    " \"absolute_max\": \"7V\"},\n"
    "\"inputs\": {\"low\": 0.2, \"high\": 0.8, \"absolute_max\": \"7V\"},\n"
    "\"reset\": {\"kind\": \"to defaults\", \"min\": \"1.4V\", \"typical\": \"1.8V\",\n"
    " \"max\": \"2.2V\", \"rise\": \"1ms\"},\n"
    "\"oscillator\": {\"min\": \"30kHz\", \"typical\": \"38kHz\", \"max\": \"46kHz\"},\n"
    "\"timing\": {\"tDS\": \"160ns\", \"tDH\": \"160ns\", \"tCHW\": \"160ns\",\n"
    " \"tCLW\": \"160ns\"}}\n";

const char *chip_argument(const target_chip *chip)
{
    return chip->family == TARGET_USER_PART ? put("part.json", user_part) : chip->name;
}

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

/* A chip on the SCE bus has no commands, and a chip on the CSB bus has no device code. Data is not
 * misplaced on BU91510 and BU97601, where the places of the display bits are a guess. segsim can
 * name only a part that is built in. */
static bool bugs_fit(bug_set bugs, const target_chip *chip)
{
    bug_set unfit = has_sce(chip) ? BUG(BUG_UNKNOWN_COMMAND) | BUG(BUG_FLASH_BYTES)
                                  : BUG(BUG_CODE_INSIDE_SELECT);

    if (has_sce(chip) && !is_relative(chip)) {
        unfit |= MISPLACING_BUGS;
    }
    if (awaits_all_frames(chip)) {
        unfit |= BUG(BUG_INHIBITED);
    }
    unfit |= BUG(chip->family == TARGET_USER_PART ? BUG_WRONG_PART : BUG_UNLISTED_PART);
    return !(bugs & unfit);
}

static bool bugs_fit_one_of(bug_set bugs, int first, int end)
{
    for (int i = first; i < end; i++) {
        if (bugs_fit(bugs, &chips[i])) {
            return true;
        }
    }
    return false;
}

bool bugs_fit_a_chip(bug_set bugs)
{
    return bugs_fit_one_of(bugs, 0, COUNT_OF(chips));
}

static const target_chip *pick_chip(case_plan *plan, int first, int end)
{
    const target_chip *chip;

    do {
        chip = &chips[plan_number(plan, first, end - 1)];
    } while (!bugs_fit(plan->bugs, chip));
    return chip;
}

static const target_chip *pick_other_chip(case_plan *plan, int end)
{
    const target_chip *chip;

    do {
        chip = &chips[plan_number(plan, 0, end - 1)];
    } while (chip->family == plan->chip->family);
    return chip;
}

/* Either part may be the relative. Half of these pairs have one device code. */
static void choose_pair_with_relative(case_plan *plan)
{
    const bool shares_code = plan_one_in(plan, 2);

    do {
        plan->chip = pick_chip(plan, 0, COUNT_OF(chips));
        plan->fitted = pick_other_chip(plan, COUNT_OF(chips));
    } while (!(is_relative(plan->chip) || is_relative(plan->fitted)) ||
             shares_code != (plan->chip->device_code == plan->fitted->device_code));
}

static void choose_chips(case_plan *plan, bool for_relative)
{
    const bool has_two_parts = plan_has(plan, BUG_WRONG_PART) || plan_has(plan, BUG_UNLISTED_PART);
    const bool has_relative = for_relative
                                  ? bugs_fit_one_of(plan->bugs, ROHM_CHIPS, COUNT_OF(chips))
                                  : !bugs_fit_one_of(plan->bugs, 0, ROHM_CHIPS);

    if (has_relative && has_two_parts) {
        choose_pair_with_relative(plan);
    } else if (has_relative) {
        plan->chip = plan->fitted = pick_chip(plan, ROHM_CHIPS, COUNT_OF(chips));
    } else {
        plan->chip = pick_chip(plan, 0, ROHM_CHIPS);
        plan->fitted = has_two_parts ? pick_other_chip(plan, ROHM_CHIPS) : plan->chip;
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
    const bool leaves_frame_out = has_sce(plan->chip) && !awaits_all_frames(plan->chip) &&
                                  plan_has(plan, BUG_RAM_NOT_CLEARED);

    if (plan->fitted == plan->chip && !leaves_frame_out) {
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

void plan_choose(case_plan *plan, bug_set bugs, bool for_relative)
{
    *plan = (case_plan){.random = plan->random, .bugs = bugs};
    choose_chips(plan, for_relative);
    choose_bit_time(plan);
    choose_sampling(plan);
    choose_panel(plan);
    choose_start(plan);
}
