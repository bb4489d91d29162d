/* BU9795: an LCD driver for 35 segments by 4 commons, at 1/4 duty.
 *
 * Pages are those of the BU9795ZKS2 datasheet, Rev.001. The pins are in table 1, on page 2:
 *
 *   CSB, SCL, SD   in    the serial bus; CSB is active low
 *   INHb           in    low turns the display off
 *   OSCIN          in    the external clock
 *   VDD, VLCD      in    the glass is driven between these, so VLCD is the bottom rail
 *   SEG0-SEG34     out   segments; the smaller packages lack some
 *   COM0-COM3      out   commons
 *
 * Not modelled:
 *   - the TEST pin, which must be at VSS;
 *   - what the current modes do to the picture;
 *   - the outputs' on resistance, the input filter, and temperature;
 *   - the DC table's condition VDD - VLCD >= 2.5 V. The operating ratings' 2.4 V is checked.
 *
 * [assumed] marks a choice where the datasheet is silent, and [sibling] a fact from a related part.
 * docs/bu9795.md lists them. */
#include "models/blocks/core_checks.h"
#include "models/blocks/csb_bus.h"
#include "models/blocks/input_checks.h"
#include "models/blocks/supply_rules.h"
#include "models/catalogue.h"

#include <assert.h>
#include <string.h>

#include "models/bu9795/current.h"

enum { ADDRESS_COUNT = 0x23 }; /* page 7: 00h to 22h */

#define POWER_ON_WAIT_PS MICROSECONDS(100) /* page 17, "Start sequence example 1" */

typedef enum {
    MODESET,
    ADSET,
    DISCTL,
    ICSET,
    BLKCTL,
    APCTL,
    UNDEFINED,
    COMMAND_KINDS
} command_kind;

typedef struct {
    bool display_on, half_bias; /* MODESET */
    uint8_t address;
    uint8_t frame_rate, current_mode; /* DISCTL */
    bool frame_inversion;
    bool address_msb, external_clock; /* ICSET */
    uint8_t blink;                    /* BLKCTL */
    bool all_on, all_off;             /* APCTL */
    uint8_t unknown;                  /* a bit for each command whose settings are unknown */
} bu9795_registers;

typedef struct {
    lcd_core core;
    csb_bus bus;
    bu9795_registers registers;

    /* This transfer */
    enum { EXPECT_COMMAND, EXPECT_DATA, EXPECT_CSB } expects;
    uint8_t seen[COMMAND_KINDS];
    command_kind previous;
    bool data_as_commands_reported;
    uint8_t first_address;
    uint64_t nibbles;
} bu9795;

_Static_assert(sizeof(bu9795) <= CHIP_SIZE_LIMIT, "the chip must fit a snapshot");

/* Page 4, "MPU interface Characteristics". */
static const csb_limits bus_limits = {
    .cycle_ns = 400,
    .high_ns = 100,
    .low_ns = 100,
    .setup_ns = 20,
    .hold_ns = 50,
    .select_setup_ns = 50,
    .select_hold_ns = 50,
    .select_high_ns = 50,
    .edge_max_ns = 80,
};

/* By DISCTL's P4 and P3. Page 12 gives these for the external clock. [assumed] They divide the
 * internal one too. */
static const uint16_t clocks_per_frame[] = {512, 576, 648, 768};

/* By BLKCTL's P1 and P0. Page 13 gives 0.5, 1 and 2 Hz; the counts are [assumed]. */
static const int64_t clocks_per_blink[] = {0, 81920, 40960, 20480};

static const char *const command_names[COMMAND_KINDS] = {
    [MODESET] = "MODESET", [ADSET] = "ADSET", [DISCTL] = "DISCTL",       [ICSET] = "ICSET",
    [BLKCTL] = "BLKCTL",   [APCTL] = "APCTL", [UNDEFINED] = "undefined",
};
static const char *const frame_rates[] = {"80 Hz", "71 Hz", "64 Hz", "53 Hz"};
static const char *const current_modes[] = {"power save mode 1", "power save mode 2", "normal mode",
                                            "high power mode"};
static const char *const blink_rates[] = {"off", "0.5 Hz", "1 Hz", "2 Hz"};
static const char *const pixel_modes[] = {
    [SHOW_RAM] = "normal", [SHOW_ALL_ON] = "all pixels on", [SHOW_ALL_OFF] = "all pixels off"};
enum { NORMAL_MODE = 2, HIGH_POWER_MODE = 3 };

static bool known(const bu9795 *self, command_kind kind)
{
    return !bit(self->registers.unknown, kind);
}

/* Pages 9 to 13, the columns "Reset initialize condition". A reset keeps the RAM (page 8). */
static void reset_registers(bu9795 *self, bool reset_works)
{
    self->registers = (bu9795_registers){
        .current_mode = NORMAL_MODE,
        .unknown = reset_works ? 0 : (1 << UNDEFINED) - 1,
    };
}

/* VDD - VLCD must be at least 2.4 V (page 3), and 3.0 V in high power mode (page 11). */
static void watch_drive_voltage(bu9795 *self)
{
    chip *const chip = &self->core.chip;
    const bool high_power =
        self->registers.display_on && self->registers.current_mode == HIGH_POWER_MODE;
    const int32_t span_uv = chip->vdd_uv - chip->vlcd_uv;
    const int32_t least_uv = high_power ? MILLIVOLTS(3000) : MILLIVOLTS(2400);

    WATCH_SUPPLY(&self->core.power, chip, FINDING_DRIVE_VOLTAGE,
                 self->core.power.on && span_uv < least_uv ? RULE_BROKEN : RULE_MET,
                 "VDD - VLCD is %s; %s needs at least %s. Lower VLCD%s.",
                 voltage_text(span_uv).text, high_power ? "high power mode" : "the chip",
                 voltage_text(least_uv).text,
                 high_power ? ", or choose another mode with DISCTL" : " or raise VDD");
}

/* Page 8: OSCIN must be at VSS while the internal oscillator is used. */
static void watch_clock_pin(bu9795 *self)
{
    chip *const chip = &self->core.chip;
    const bool unused = self->registers.display_on && !self->registers.external_clock;
    const bool running = self->core.external.millihertz != 0;

    WATCH(chip, FINDING_CLOCK_UNUSED, unused && running, VISIBLE_PS,
          "A clock runs on OSCIN while the chip uses its own oscillator. Tie OSCIN to VSS, or set "
          "ICSET's P0, which a software reset clears.");
    WATCH(chip, FINDING_CLOCK_PIN_HIGH, unused && !running && chip_input(chip, INPUT_OSC),
          VISIBLE_PS, "OSCIN is high while the chip uses its own oscillator. Tie OSCIN to VSS.");
}

/* Page 13: if both are set, all pixels off wins. */
static drive_override pixel_override(const bu9795_registers *registers)
{
    if (registers->all_off) {
        return SHOW_ALL_OFF;
    }
    return registers->all_on ? SHOW_ALL_ON : SHOW_RAM;
}

/* Sets the core from the registers and the pins. */
static void refresh(bu9795 *self)
{
    lcd_core *const core = &self->core;
    const bu9795_registers *const registers = &self->registers;

    assert(registers->frame_rate < COUNT_OF(clocks_per_frame));
    assert(registers->blink < COUNT_OF(clocks_per_blink));

    const drive_setting setting = {
        .clocks_per_frame = registers->display_on ? clocks_per_frame[registers->frame_rate] : 0,
        .commons = 4,
        .bias = registers->half_bias ? 2 : 3,
        .frame_inversion = registers->frame_inversion,
        .copies = {0, 1, 2, 3},
    };

    core->on_external = registers->external_clock;
    core_select_clock(core, &core->clock, core->on_external, chip_oscillator(&core->chip));
    core_set_drive(core, &setting);
    drive_set_blink(&core->drive, core->clock.count, clocks_per_blink[registers->blink]);
    core->drive.override = pixel_override(registers);
    core->top_uv = core->chip.vdd_uv;
    core->bottom_uv = (int32_t)min64(core->chip.vlcd_uv, core->chip.vdd_uv);
    core->unknown =
        !known(self, MODESET) || ((registers->display_on || drive_running(&core->drive)) &&
                                  (registers->unknown & ~(1 << ADSET)) != 0);
    core->current = bu9795_current(drive_running(&core->drive), registers->current_mode);
    watch_drive_voltage(self);
    watch_clock_pin(self);
    core_review(core);
}

/* MODESET, page 9: C 1 0 * P3 P2 * * */
static void mode_set(bu9795 *self, uint8_t command)
{
    self->registers.display_on = bit(command, 3);
    self->registers.half_bias = bit(command, 2);
}

/* ADSET, page 9: C 0 0 P4 P3 P2 P1 P0. An address past 22h becomes 00h. */
static void address_set(bu9795 *self, uint8_t command)
{
    const unsigned address = (unsigned)self->registers.address_msb << 5 | bits(command, 4, 0);

    if (address >= ADDRESS_COUNT) {
        REPORT(&self->core.chip, FINDING_BAD_ADDRESS,
               "ADSET %02Xh makes address %02Xh, past the last at 22h, so the chip takes 00h. "
               "ICSET's P2 stays the address MSB until the next ICSET.",
               command, address);
    }
    self->registers.address = address < ADDRESS_COUNT ? (uint8_t)address : 0;
    if (!known(self, ICSET)) {
        self->registers.unknown |= 1 << ADSET;
    }
}

/* DISCTL, page 11: C 0 1 P4 P3 P2 P1 P0 */
static void display_control(bu9795 *self, uint8_t command)
{
    self->registers.frame_rate = bits(command, 4, 3);
    self->registers.frame_inversion = bit(command, 2);
    self->registers.current_mode = bits(command, 1, 0);
    self->core.initialised = true;
}

/* ICSET, page 12: C 1 1 0 1 P2 P1 P0. A software reset ignores P2. [assumed] It ignores P0 too: the
 * text says "P2 and P1", but P1 is the reset bit itself. */
static void ic_set(bu9795 *self, uint8_t command)
{
    if (bit(command, 1)) {
        core_software_reset(&self->core, "A software reset (ICSET)");
        reset_registers(self, true);
    } else {
        self->registers.address_msb = bit(command, 2);
        self->registers.external_clock = bit(command, 0);
    }
}

/* BLKCTL, page 13: C 1 1 1 0 * P1 P0 */
static void blink_control(bu9795 *self, uint8_t command)
{
    self->registers.blink = bits(command, 1, 0);
}

/* APCTL, page 13: C 1 1 1 1 1 P1 P0 */
static void all_pixel_control(bu9795 *self, uint8_t command)
{
    self->registers.all_on = bit(command, 1);
    self->registers.all_off = bit(command, 0);
}

/* [assumed] 60h-67h and 78h-7Bh do nothing, but their C bit counts. */
static void undefined_command(bu9795 *self, uint8_t command)
{
    REPORT(&self->core.chip, FINDING_UNKNOWN_COMMAND,
           "%02Xh is no BU9795 command. Check the bit order (MSB first) and the C bit of the "
           "command before it.",
           command);
}

/* The fixed bits of each command, from pages 9 to 13. The last row matches every byte. */
static const struct {
    uint8_t mask, pattern;
    void (*obey)(bu9795 *self, uint8_t command);
} commands[COMMAND_KINDS] = {
    [MODESET] = {.mask = 0x60, .pattern = 0x40, .obey = mode_set},
    [ADSET] = {.mask = 0x60, .pattern = 0x00, .obey = address_set},
    [DISCTL] = {.mask = 0x60, .pattern = 0x20, .obey = display_control},
    [ICSET] = {.mask = 0x78, .pattern = 0x68, .obey = ic_set},
    [BLKCTL] = {.mask = 0x78, .pattern = 0x70, .obey = blink_control},
    [APCTL] = {.mask = 0x7C, .pattern = 0x7C, .obey = all_pixel_control},
    [UNDEFINED] = {.mask = 0x00, .pattern = 0x00, .obey = undefined_command},
};

/* Adds what a command has set to a status. */
static void describe(const bu9795 *self, command_kind kind, chip_status *status)
{
    const bu9795_registers *const r = &self->registers;
    const char *const name = command_names[kind];
    const bool is_known = known(self, kind);

    switch (kind) {
    case MODESET:
        status_register(status, name, is_known, r->display_on << 3 | r->half_bias << 2,
                        "display %s, 1/%d bias", r->display_on ? "on" : "off",
                        r->half_bias ? 2 : 3);
        break;
    case ADSET:
        status_register(status, name, is_known, r->address, "address %02Xh", r->address);
        break;
    case DISCTL:
        status_register(status, name, is_known,
                        r->frame_rate << 3 | r->frame_inversion << 2 | r->current_mode,
                        "%s, %s inversion, %s", frame_rates[r->frame_rate],
                        r->frame_inversion ? "frame" : "line", current_modes[r->current_mode]);
        break;
    case ICSET:
        status_register(status, name, is_known, r->address_msb << 2 | r->external_clock,
                        "address MSB %d, %s clock", r->address_msb,
                        r->external_clock ? "external" : "internal");
        break;
    case BLKCTL:
        status_register(status, name, is_known, r->blink, "blink %s", blink_rates[r->blink]);
        break;
    case APCTL:
        status_register(status, name, is_known, r->all_on << 1 | r->all_off, "%s",
                        pixel_modes[pixel_override(r)]);
        break;
    default:
        status_register(status, name, true, 0, "ignored");
    }
}

static void announce(const bu9795 *self, command_kind kind, uint8_t command)
{
    chip_status status = {0};
    describe(self, kind, &status);
    chip_decoded(&self->core.chip, command_names[kind], "%02X  %s", command,
                 kind == ICSET && bit(command, 1) ? "software reset" : status.registers[0].meaning);
}

/* A rule of thumb, not the datasheet's: no driver sets the address twice in a row, or one register
 * four times in a transfer. */
static void check_for_data_as_commands(bu9795 *self, command_kind kind, uint8_t command)
{
    const bool address_again = kind == ADSET && self->previous == ADSET;

    self->previous = kind;
    if (self->data_as_commands_reported) {
        return;
    }
    self->seen[kind]++;
    if (address_again || self->seen[kind] == 4) {
        self->data_as_commands_reported = true;
        REPORT(&self->core.chip, FINDING_DATA_AS_COMMANDS,
               "%02Xh is the %s %s %s, so display data seems to be taken as commands. "
               "Bit 7 of a command, the C bit, is 1 when a command follows and 0 when data does: "
               "the ADSET before data is 00h-1Fh, not 80h-9Fh.",
               command, address_again ? "second" : "fourth", command_names[kind],
               address_again ? "in a row" : "of one transfer");
    }
}

/* Page 6: a command's MSB, the C bit, says whether a command or data follows. Data goes on until
 * CSB rises. */
static void take_command(bu9795 *self, uint8_t command)
{
    command_kind kind = 0;
    while ((command & commands[kind].mask) != commands[kind].pattern) {
        kind++;
    }
    if (kind != UNDEFINED) {
        self->bus.traffic.understood = true;
    }
    self->registers.unknown &= (uint8_t) ~(1U << kind);
    check_for_data_as_commands(self, kind, command);
    commands[kind].obey(self, command);
    self->expects = bit(command, 7) ? EXPECT_COMMAND : EXPECT_DATA;
    self->first_address = self->registers.address;
    if (self->core.chip.observer->command) {
        announce(self, kind, command);
    }
    if (kind != ADSET) {
        refresh(self);
    }
}

/* Page 7: each nibble goes to the next address, and 00h follows 22h. Data for an unknown address
 * may have landed anywhere. */
static void take_nibble(bu9795 *self, uint8_t nibble)
{
    if (known(self, ADSET)) {
        ram_write_nibble(&self->core.drive.ram, self->registers.address, nibble);
        self->registers.address = ram_next_address(self->registers.address, ADDRESS_COUNT);
    } else {
        self->core.drive.ram = (pixel_ram){0};
    }
    self->nibbles++;
}

static void report_data(bu9795 *self)
{
    if (self->nibbles > 0) {
        core_data_written(&self->core, "data", &self->core.drive.ram, self->first_address,
                          self->nibbles, ADDRESS_COUNT);
        core_review(&self->core);
    }
}

/* The rise of CSB cancels part of a command (page 6) or of a nibble (page 7). */
static void end_transfer(bu9795 *self)
{
    if (self->expects != EXPECT_CSB) {
        csb_bus_check_ending(&self->bus, &self->core.chip, self->expects == EXPECT_DATA ? 4 : 8);
    }
    report_data(self);
}

static void follow_bus(bu9795 *self, unsigned bus_events)
{
    if (bus_events & CSB_BEGAN) {
        self->expects = self->core.power.on ? EXPECT_COMMAND : EXPECT_CSB;
        self->nibbles = 0;
        self->previous = UNDEFINED;
        self->data_as_commands_reported = false;
        memset(self->seen, 0, sizeof self->seen);
    }
    if ((bus_events & CSB_NIBBLE) && self->expects == EXPECT_DATA) {
        take_nibble(self, bits(self->bus.shift, 3, 0));
    } else if ((bus_events & CSB_BYTE) &&
               core_accepts_byte(&self->core, self->expects != EXPECT_CSB, self->bus.select_ps,
                                 POWER_ON_WAIT_PS)) {
        take_command(self, self->bus.shift);
    }
    if (bus_events & CSB_ENDED) {
        end_transfer(self);
    }
}

static void advance(chip *chip)
{
    bu9795 *const self = (bu9795 *)chip;
    if (core_advance(&self->core)) {
        refresh(self);
    }
}

static bool logic(chip *chip, uint32_t changed, uint32_t edges)
{
    bu9795 *const self = (bu9795 *)chip;
    lcd_core *const core = &self->core;

    inputs_follow(core);
    if (bit(edges, INPUT_OSC)) {
        const bool measured = core_clock_edge(core, core->on_external ? &core->clock : NULL);
        if (core_advance(core) || measured) {
            refresh(self);
        }
    }
    if (bit(changed, INPUT_OSC) && core->external.millihertz == 0) {
        watch_clock_pin(self);
    }
    const unsigned bus_events = csb_bus_step(&self->bus, chip, &bus_limits, changed, edges);
    if (bus_events) {
        follow_bus(self, bus_events);
    }
    if (bit(changed, INPUT_INHB)) {
        core_review(core);
    }
    return bus_events != 0;
}

static void event(chip *chip, const input_event *event)
{
    bu9795 *const self = (bu9795 *)chip;
    const power_change change =
        core_event(&self->core, event, "Raise CSB, then send a software reset (ICSET, EAh).");

    csb_bus_event(&self->bus, chip, &bus_limits, event);
    if (event->kind == EVENT_END && self->bus.selected) {
        report_data(self);
    }
    if (change != POWER_SAME) {
        reset_registers(self, change != POWER_RESET_FAILED);
        if (power_switched(&self->core.power, chip)) {
            self->expects = EXPECT_CSB;
        }
    }
    refresh(self);
}

static void start(chip *chip)
{
    bu9795 *const self = (bu9795 *)chip;

    core_start(&self->core);
    csb_bus_start(&self->bus);
    /* There is no blink RAM: BLKCTL makes every pixel blink. */
    memset(&self->core.drive.blinks, 0xFF, sizeof self->core.drive.blinks);
    reset_registers(self, true);
    self->registers.display_on = chip->setup->start_running;
    refresh(self);
}

static int64_t next_change(const chip *chip, change_detail detail)
{
    return core_next_change((const lcd_core *)chip, detail);
}

static void outputs(const chip *chip, int32_t levels_uv[OUTPUT_COUNT])
{
    core_outputs((const lcd_core *)chip, levels_uv);
}

static void status(const chip *chip, chip_status *status)
{
    const bu9795 *const self = (const bu9795 *)chip;

    core_status(&self->core, status);
    for (command_kind kind = 0; kind < UNDEFINED; kind++) {
        describe(self, kind, status);
    }
}

static void conclude(chip *chip)
{
    bu9795 *const self = (bu9795 *)chip;
    traffic_conclude(&self->bus.traffic, chip, NULL);
    core_conclude(&self->core, "send MODESET with P3 set (C8h)");
}

static const chip_model model = {
    .start = start,
    .logic = logic,
    .event = event,
    .advance = advance,
    .next_change = next_change,
    .outputs = outputs,
    .status = status,
    .conclude = conclude,
};

/* Page 4: the 80 Hz setting gives 56 to 104 Hz. The narrower fCLK1 holds only at 25 degrees. */
static const oscillator_range oscillator_ranges[] = {
    {.min_millihertz = HERTZ(56 * 512), .max_millihertz = HERTZ(104 * 512)},
};

const part_family bu9795_family = {
    .model = &model,
    .features = "1/4 duty, 1/2 or 1/3 bias, blink",
    .bus = &csb_bus_description,
    .segment_prefix = "SEG",
    .clock_names = (const char *const[]){"OSCIN", "OSC", "CLKIN", NULL},
    .oscillator_millihertz = HERTZ(40960), /* [assumed] 80 Hz times the external clock's 512 */
    .oscillator_ranges = oscillator_ranges,
    /* Page 3, the absolute maximum and operating ratings. The default is [assumed]. */
    .vdd = {.default_uv = MILLIVOLTS(3300),
            .min_uv = MILLIVOLTS(2500),
            .max_uv = MILLIVOLTS(5500),
            .absolute_min_uv = MILLIVOLTS(-500),
            .absolute_max_uv = MILLIVOLTS(7000)},
    .vlcd = {.absolute_min_uv = MILLIVOLTS(-500), .absolute_max_uv = MILLIVOLTS(7000)},
    .vlcd_under_vdd = true,
    /* Page 20, figure 21. */
    .reset = {.detect_uv = MILLIVOLTS(1200),     /* [assumed] as on BU97981 */
              .detect_max_uv = MILLIVOLTS(2200), /* [assumed] as on BU91510 */
              .bottom_uv = MILLIVOLTS(100),
              .rise_max_ps = MILLISECONDS(1),
              .fall_max_ps = MILLISECONDS(1),
              .off_min_ps = MILLISECONDS(150)},
    .currents = &bu9795_currents,
    /* Page 3, "DC Characteristics". */
    .input_low = 0.3F,
    .input_high = 0.7F,
    /* Page 3, "Absolute Maximum Ratings", VIN. */
    .input_rating = {.min_uv = -MILLIVOLTS(500), .max_uv = MILLIVOLTS(500), .follows_vdd = true},
};
