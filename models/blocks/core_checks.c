#include "models/blocks/core_checks.h"

#include <math.h>
#include <stdlib.h>

#include "models/blocks/input_checks.h"
#include "models/blocks/showing.h"
#include "models/blocks/supply_rules.h"
#include "sim/util/text.h"

/* These limits are about glass, and are in none of the chips' datasheets. Glass makers allow 50 mV
 * of DC, and a frame rate under 30 Hz flickers. */
#define DC_LIMIT_UV MILLIVOLTS(50)
#define FLICKER_LIMIT_MILLIHERTZ HERTZ(30)

/* [assumed] How long DC must last to be reported, and how long glass takes to darken. */
#define DC_GRACE_PS SECONDS(1)
#define DARKENING_PS MILLISECONDS(30)

/* [assumed] The time to choose another clock, after turning the display off. */
#define CLOCK_CHANGE_PS MILLISECONDS(1)

static bool on_panel(const lcd_core *core, pixel_id pixel)
{
    return pixel_in(&core->chip.setup->panel_pixels, pixel);
}

static void watch_unwritten(lcd_core *core, bool showing)
{
    const lcd_drive *const drive = &core->drive;
    const chip_setup *const setup = core->chip.setup;
    const unsigned commons =
        setup->has_panel ? setup->part->family->commons : drive->active.commons;
    pixel_id first = NO_PIXEL;
    bool from_blink = false;
    int count = 0;

    for (unsigned common = 0; showing && common < commons; common++) {
        const segment_set pixels = setup->panel_pixels.rows[common] & core->segments;
        const unsigned source = drive->active.copies[common];
        const segment_set visible = drive_row_of(drive, source, false).unknown & pixels;
        const segment_set unknown =
            visible | (drive_row_of(drive, source, drive->blink_clocks != 0).unknown & pixels);
        if (unknown != 0 && first == NO_PIXEL) {
            first = pixel_at(lowest_segment(unknown), common);
            from_blink = !segment_in(visible, pixel_segment(first));
        }
        count += (int)count_segments(unknown);
    }
    /* Turning the display on just before writing it is common, and too brief to see. */
    WATCH(&core->chip, FINDING_RAM_UNWRITTEN, core_proves(core, EARLIER_RAM, count > 0),
          MILLISECONDS(10),
          "%d pixel%s driven from %s RAM that was never written, %s among them; a real chip shows "
          "noise there. Write it before turning the display on%s.",
          count, count == 1 ? " is" : "s are", from_blink ? "blink" : "display",
          pixel_name(setup->part, first).text,
          setup->has_panel ? "" : ", or give --panel to check only the pixels that your glass has");
}

/* The pixel with the most DC across it while the pins stand still, or NO_PIXEL. */
static pixel_id worst_standing_pixel(const lcd_core *core, int32_t *dc_uv)
{
    int32_t levels_uv[OUTPUT_COUNT];
    pixel_id worst = NO_PIXEL;

    core_outputs(core, levels_uv);
    for (unsigned index = 0; index < MAX_PIXELS; index++) {
        const pixel_id pixel = (pixel_id)index;
        const int32_t common_uv = levels_uv[OUTPUT_COM + pixel_common(pixel)];
        const int32_t segment_uv = levels_uv[OUTPUT_SEG + pixel_segment(pixel)];
        if (on_panel(core, pixel) && segment_in(core->segments, pixel_segment(pixel)) &&
            level_is_voltage(common_uv) && level_is_voltage(segment_uv) &&
            abs(common_uv - segment_uv) > *dc_uv) {
            *dc_uv = abs(common_uv - segment_uv);
            worst = pixel;
        }
    }
    return worst;
}

/* A pixel of the user's panel whose pin has been given another function, or NO_PIXEL. */
static pixel_id pixel_on_a_port(const lcd_core *core)
{
    const chip_setup *const setup = core->chip.setup;
    for (unsigned common = 0; setup->has_panel && common < MAX_COMMONS; common++) {
        const segment_set ports =
            setup->panel_pixels.rows[common] & ~core->segments & ~core->as_commons;
        if (ports != 0) {
            return pixel_at(lowest_segment(ports), common);
        }
    }
    return NO_PIXEL;
}

/* How to keep BU9795's VLCD off the glass. No command can help before the first has been sent. */
static const char *resting_advice(const lcd_core *core)
{
    return core->power.addressed
               ? "Lower VLCD, or keep the display on and blank it with all pixels off."
               : "No command has been sent yet: lower VLCD, or turn the display on sooner after "
                 "power-up.";
}

static void watch_dc(lcd_core *core, bool showing, bool frozen)
{
    chip *const chip = &core->chip;
    const bool standing =
        showing ? frozen : core->bottom_uv - chip->setup->vlcd_noise_uv > DC_LIMIT_UV;
    int32_t dc_uv = DC_LIMIT_UV;

    if (!standing) {
        const pixel_id pixel = showing ? pixel_on_a_port(core) : NO_PIXEL;
        WATCH(chip, FINDING_DC_ON_GLASS, pixel != NO_PIXEL, DC_GRACE_PS,
              "The panel has a pixel at %s, but that pin is not set to be a segment. It no longer "
              "alternates with its common, which puts DC on the glass.",
              pixel_name(chip->setup->part, pixel).text);
        return;
    }
    /* BU9795's page 21 allows a display to be turned off at such a VLCD, so only a long rest
     * counts. */
    if (!showing) {
        findings_forget_bursts_of(chip->findings, FINDING_DC_ON_GLASS);
    }
    const pixel_id pixel = worst_standing_pixel(core, &dc_uv);
    WATCH(chip, FINDING_DC_ON_GLASS, pixel != NO_PIXEL, DC_GRACE_PS,
          "%s of DC stands across %s, where glass makers allow %s. %s%s", voltage_text(dc_uv).text,
          pixel_name(chip->setup->part, pixel).text, voltage_text(DC_LIMIT_UV).text,
          showing ? "The pins froze when the external clock stopped."
                  : "With the display off, the segments rest at VLCD and COM1-3 at VSS. ",
          showing ? "" : resting_advice(core));
}

/* BU9795, page 21, "Cautions on application": with the display off, VLCD stands across the pixels
 * of COM1-3, and must be under the glass's OFF level. Where the panel gives no threshold, that is a
 * third of the span, as in the datasheet's example. Returns true if it is over. */
static bool watch_resting_voltage(lcd_core *core, display_state display)
{
    chip *const chip = &core->chip;
    const chip_setup *const setup = chip->setup;
    const int32_t span_uv = core->top_uv - core->bottom_uv;
    const int32_t off_level_uv = setup->threshold_uv != 0 ? setup->threshold_uv : span_uv / 3;
    const bool resting = (display == DISPLAY_OFF || display == DISPLAY_INHIBITED) && span_uv > 0 &&
                         chip->vdd_uv >= setup->part->family->vdd.min_uv;
    const bool lights = resting && core->bottom_uv - supply_joint_noise(chip) > off_level_uv;

    WATCH(chip, FINDING_LIT_WHILE_OFF, lights, DARKENING_PS,
          "With the display off, VLCD's %s stands across the pixels of COM1-3. That is over the "
          "glass's OFF level of %s, so they may light. %s",
          voltage_text(core->bottom_uv).text, voltage_text(off_level_uv).text,
          resting_advice(core));
    return lights;
}

/* Under DC, what a pixel shows depends on where the scan stopped, and fades in time. */
static void note_standing_commons(lcd_core *core, bool frozen, bool lit_at_rest)
{
    enum { ALL_COMMONS = 0xFF, ALL_BUT_THE_FIRST = 0x0E };

    if (core->standing_commons == 0) {
        core->standing_ps = core->chip.now_ps;
    }
    core->standing_commons = lit_at_rest ? ALL_BUT_THE_FIRST : 0;
    if (frozen) {
        core->standing_commons = ALL_COMMONS;
    }
}

static void watch_leds(lcd_core *core, bool showing)
{
    chip *const chip = &core->chip;
    const segment_set pins = showing ? chip->setup->led_segments & core->segments : 0;

    WATCH(chip, FINDING_LED_ON_SEGMENT, core_proves(core, EARLIER_PORTS, pins != 0), VISIBLE_PS,
          "The panel has an LED on %s, but that pin is set to be a segment, so the LED gets the "
          "LCD waveform. Make the pin a port before turning the display on.",
          output_name(chip->setup->part, OUTPUT_SEG + lowest_segment(pins)).text);
}

static void watch_contrast(lcd_core *core, bool scanning)
{
    chip *const chip = &core->chip;
    const chip_setup *const setup = chip->setup;
    const char *const other_remedy = core->drive.active.bias == 2 ? ", or use 1/3 bias" : "";
    int32_t weakest_on_uv = setup->saturation_uv;
    int32_t strongest_off_uv = setup->threshold_uv;

    for (unsigned index = 0; scanning && index < MAX_PIXELS; index++) {
        const pixel_id pixel = (pixel_id)index;
        const unsigned segment = pixel_segment(pixel);
        if (!on_panel(core, pixel)) {
            continue;
        }
        const drive_row row =
            drive_row_of(&core->drive, core->drive.active.copies[pixel_common(pixel)], false);
        if (!segment_in(core->segments & ~row.unknown, segment)) {
            continue;
        }
        const double share = drive_rms(&core->drive, pixel);
        const int32_t rms_uv = (int32_t)lround(share * (core->top_uv - core->bottom_uv));
        const int32_t noise_uv = (int32_t)lround(share * supply_joint_noise(chip));
        if (segment_in(row.on, segment) && rms_uv + noise_uv < weakest_on_uv) {
            weakest_on_uv = rms_uv;
        } else if (!segment_in(row.on, segment) && rms_uv - noise_uv > strongest_off_uv) {
            strongest_off_uv = rms_uv;
        }
    }
    WATCH(chip, FINDING_WEAK_CONTRAST, weakest_on_uv < setup->saturation_uv, VISIBLE_PS,
          "Lit pixels get %s RMS, under the panel's saturation voltage of %s, so they look pale. "
          "Raise the drive voltage%s.",
          voltage_text(weakest_on_uv).text, voltage_text(setup->saturation_uv).text, other_remedy);
    WATCH(chip, FINDING_GHOSTING, strongest_off_uv > setup->threshold_uv, VISIBLE_PS,
          "Unlit pixels get %s RMS, over the panel's threshold of %s, so they show as ghosts. "
          "Lower the drive voltage%s.",
          voltage_text(strongest_off_uv).text, voltage_text(setup->threshold_uv).text,
          other_remedy);
}

/* What is waiting for the external clock, and what to do about it; or NULL. */
static const char *stopped_clock_advice(const lcd_core *core, int64_t *grace_ps)
{
    const lcd_drive *const drive = &core->drive;
    const bool has_whole_frame_rule = core->chip.setup->part->family->frames != NULL;

    if (core_inhibited(core) || !core->power.on) {
        return NULL;
    }
    if (!core->on_external) {
        return core->clock_needed_for;
    }
    if (drive_running(drive) && drive->next.clocks_per_frame == 0) {
        *grace_ps = CLOCK_CHANGE_PS;
        return "It stopped before the end of the frame, so the pins freeze with DC on the glass. "
               "Keep it running for a whole frame after turning the display off.";
    }
    /* BU91510 and BU97601, "Power-saving mode operation in external clock mode". */
    if (has_whole_frame_rule && core_in_last_frame(core)) {
        *grace_ps = CLOCK_CHANGE_PS;
        return "It stopped less than a whole frame after BU was set. The frame happened to end in "
               "time, but need not always.";
    }
    return drive_running(drive) || drive->pending
               ? "The display needs it. Supply the clock, or declare its frequency with --clock if "
                 "the input lacks that channel."
               : core->clock_needed_for;
}

static text_line corner_remark(const lcd_core *core)
{
    const oscillator_corner corner = core->chip.setup->corner;

    if (corner == CORNER_TYPICAL || core->on_external) {
        return (text_line){0};
    }
    return line_of(" at the %s corner", corner_names[corner]);
}

static void watch_clock(lcd_core *core, bool showing, bool no_clock)
{
    chip *const chip = &core->chip;
    int64_t grace_ps = VISIBLE_PS;
    const char *const advice =
        core->external.millihertz == 0 ? stopped_clock_advice(core, &grace_ps) : NULL;
    const int64_t frame_millihertz = showing && !no_clock ? core_frame_millihertz(core) : NEVER;

    WATCH(chip, FINDING_CLOCK_STOPPED, advice != NULL, grace_ps, "%s stands still. %s",
          input_name(chip->setup->part, INPUT_OSC).text, advice);
    WATCH(
        chip, FINDING_FLICKER, frame_millihertz < FLICKER_LIMIT_MILLIHERTZ, VISIBLE_PS,
        "The frame rate is %s%s; under %s the glass flickers. Choose a smaller divider or a faster "
        "clock.",
        frequency_text(frame_millihertz).text, corner_remark(core).text,
        frequency_text(FLICKER_LIMIT_MILLIHERTZ).text);
}

/* The corners are in range by definition; a frequency that the user gives need not be. */
static void watch_oscillator(lcd_core *core)
{
    chip *const chip = &core->chip;
    const part_family *const family = chip->setup->part->family;
    const oscillator_range *const range = part_oscillator_range(chip->setup->part, chip->vdd_uv);
    const int64_t millihertz = chip_oscillator(chip);

    if (family->oscillator_most_millihertz != 0) {
        WATCH(chip, FINDING_OSCILLATOR_RANGE,
              core->power.on && (millihertz < family->oscillator_least_millihertz ||
                                 millihertz > family->oscillator_most_millihertz),
              VISIBLE_PS,
              "The oscillator is set to %s, but its resistor and capacitor may only give %s to %s.",
              frequency_text(millihertz).text,
              frequency_text(family->oscillator_least_millihertz).text,
              frequency_text(family->oscillator_most_millihertz).text);
        return;
    }

    WATCH(chip, FINDING_OSCILLATOR_RANGE,
          core->power.on &&
              (millihertz < range->min_millihertz || millihertz > range->max_millihertz),
          VISIBLE_PS,
          "The oscillator is set to %s, which no real chip has: at VDD %s it runs at %s to %s, and "
          "typically at %s.%s%s",
          frequency_text(millihertz).text, voltage_text(chip->vdd_uv).text,
          frequency_text(range->min_millihertz).text, frequency_text(range->max_millihertz).text,
          frequency_text(family->oscillator_millihertz).text, family->oscillator_remark ? " " : "",
          family->oscillator_remark ? family->oscillator_remark : "");
}

void core_review(lcd_core *core)
{
    const display_state display = core_display(core);
    const bool showing = display == DISPLAY_ON && core->top_uv > core->bottom_uv;
    const bool no_clock = core->on_external && core->external.millihertz == 0;

    showing_review(core);
    meter_set(&core->meter, &core->chip, display, core->current);
    if (core->chip.setup->oscillator_millihertz !=
        core->chip.setup->part->family->oscillator_millihertz) {
        watch_oscillator(core);
    }
    note_standing_commons(core, showing && no_clock, watch_resting_voltage(core, display));
    inputs_review(core);
    watch_leds(core, showing);
    watch_unwritten(core, showing);
    watch_clock(core, showing, no_clock);
    watch_dc(core, showing, no_clock);
    if (core->chip.setup->saturation_uv != 0) {
        watch_contrast(core, showing && !no_clock);
    }
}

static void note_doubts(lcd_core *core)
{
    static const char *const doubts[EARLIER_KINDS] = {
        [EARLIER_RAM] = "that all RAM on show was written",
        [EARLIER_CLOCK] = "that the external clock was selected",
        [EARLIER_REGULATOR] = "that the first REGSET changes nothing",
        [EARLIER_PORTS] = "that the LEDs' pins are ports",
    };
    text_line list = {0};

    for (earlier_state state = 0; state < EARLIER_KINDS; state++) {
        if (bit(core->doubted, state)) {
            line_add(&list, "%s%s", list.text[0] ? ", or " : "", doubts[state]);
        }
    }
    if (core->doubted != 0) {
        REPORT_AT(core->chip.findings, FINDING_EARLIER_STATE, 0,
                  "The input begins in mid-run, so it cannot show %s. Capture the start-up too, to "
                  "have that checked.",
                  list.text);
    }
}

void core_conclude(lcd_core *core, const char *how_to_turn_on)
{
    chip *const chip = &core->chip;

    /* A run that ends during a ramp of VDD does not show that VDD stays out of range. */
    supply_end_idling(&core->power, chip);
    if (chip->vdd_uv < chip->setup->part->family->vdd.min_uv) {
        findings_end_condition(chip->findings, FINDING_SUPPLY_RANGE, chip->now_ps);
    }
    inputs_conclude(core);
    note_doubts(core);
    if (!core->initialised) {
        findings_excuse(chip->findings, FINDING_NO_SOFTWARE_RESET);
    }
    showing_conclude(core, how_to_turn_on);
}
