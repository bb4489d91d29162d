#include "models/blocks/input_checks.h"

/* [assumed] Long enough for a power cycle: twice BU9795's tOFF. */
#define POWER_CYCLE_PS MILLISECONDS(300)

#define BUS_LINES (INPUT_BIT(BUS_INPUTS) - 1)

/* The select line and INHb act on their level, so they must have one ("DC Characteristics", VIH
 * and VIL). A line that was never driven may be missing from the input, except for a recorded INHb.
 */
static void watch_floating(lcd_core *core)
{
    chip *const chip = &core->chip;
    const uint32_t present = core->ever_driven | (chip->setup->recorded & INPUT_BIT(INPUT_INHB));
    const uint32_t lines =
        chip->undriven & present & (INPUT_BIT(INPUT_SELECT) | INPUT_BIT(INPUT_INHB));

    const bool floating = lines != 0 && core->power.on && !core_input_ended(core);

    if (chip->setup->resistors_unknown) {
        WATCH(chip, FINDING_INPUT_RELEASED, floating, VISIBLE_PS,
              "The MCU has stopped driving %s while the chip has power. segsim does not know the "
              "board's resistors, so check that one holds the line.",
              input_name(chip->setup->part, (input_id)lowest_bit(lines)).text);
        return;
    }
    WATCH(chip, FINDING_INPUT_FLOATING, floating, VISIBLE_PS,
          "%s is x or z while the chip has power, so it may take any level. Keep driving it. If a "
          "resistor holds it on the board, give the input that level.",
          input_name(chip->setup->part, (input_id)lowest_bit(lines)).text);
}

/* "Absolute Maximum Ratings": VIN is at most VDD + 0.5 V on BU9795 and BU97981. The idle levels of
 * the bus count only in a capture, since a script or a program does not choose them. */
static void watch_unpowered(lcd_core *core)
{
    chip *const chip = &core->chip;
    const uint32_t chosen = ~BUS_LINES | (uint32_t)chip->setup->recorded;
    const uint32_t lines = chip->levels & ~chip->undriven & chosen & UNDRIVEN_AT_START;
    const bool applies = chip->setup->part->family->input_rating.follows_vdd && !core->power.on &&
                         !core_input_ended(core);

    WATCH(chip, FINDING_INPUT_UNPOWERED, applies && lines != 0, POWER_CYCLE_PS,
          "%s is high while VDD is %s. An input may be at most 0.5 V over VDD, or current flows "
          "into the chip through it. Take the inputs low before removing the supply.",
          input_name(chip->setup->part, (input_id)lowest_bit(lines)).text,
          voltage_text(chip->vdd_uv).text);
}

void inputs_review(lcd_core *core)
{
    core->last_undriven = core->chip.undriven;
    core->ever_driven |= ~core->chip.undriven;
    watch_floating(core);
    watch_unpowered(core);
}

void inputs_conclude(lcd_core *core)
{
    core->input_end_ps = min64(core->input_end_ps, core->chip.now_ps);
    inputs_review(core);
}
