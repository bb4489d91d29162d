/* Rules on the supplies' levels, and the one passage that may break them: a ramp of VDD from off or
 * to off. While the chip is idle, that ramp may be as slow as it likes. Any other break is reported
 * however short it is, such as a dip that comes back. */
#ifndef MODELS_BLOCKS_SUPPLY_RULES_H
#define MODELS_BLOCKS_SUPPLY_RULES_H

#include "models/blocks/power.h"

typedef enum {
    RULE_MET,
    RULE_BROKEN,       /* which a ramp from or to off may excuse */
    RULE_BROKEN_ALWAYS /* which nothing excuses */
} rule_state;

/* Follows a rule. Call it after every change of a supply. Returns true if the finding wants its
 * message. */
bool supply_rule_follow(const power_monitor *power, chip *chip, finding_id id, rule_state state);

#define WATCH_SUPPLY(power, chip, id, state, ...)                 \
    do {                                                          \
        if (supply_rule_follow(power, chip, id, state)) {         \
            findings_describe((chip)->findings, id, __VA_ARGS__); \
        }                                                         \
    } while (0)

/* From now on a ramp that stands still is not excused. Call it when the chip is used, and at the
 * end of the run. */
void supply_end_idling(const power_monitor *power, chip *chip);

/* By how much a sample must miss a limit to prove a rule broken. Once it is broken, it stays so
 * until a sample meets the limit. */
static inline int32_t supply_margin(const chip *chip, finding_id id, int32_t noise_uv)
{
    return chip->findings->entries[id].pending ? 0 : noise_uv;
}

/* The noise of the difference between VDD and VLCD. */
static inline int32_t supply_joint_noise(const chip *chip)
{
    return chip->setup->vdd_noise_uv + chip->setup->vlcd_noise_uv;
}

/* Says so if noise may hide a fault. */
void supply_note_noise(chip *chip);

/* Checks the absolute maximum ratings, and VDD's operating range. */
void supply_check_ratings(const power_monitor *power, chip *chip);

#endif
