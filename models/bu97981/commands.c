#include "models/bu97981/commands.h"

#include <assert.h>

#include "models/blocks/core_checks.h"
#include "models/bu97981/refresh.h"
#include "models/bu97981/registers.h"

typedef struct command command;

struct command {
    const char *name;
    uint8_t opcode;
    uint8_t parameter_count, parameter_mask;
    bu97981_register target; /* REGISTER_COUNT if it has no one register */
    void (*obey)(bu97981 *self, const command *command);
};

static void store(bu97981 *self, bu97981_register name, uint32_t value)
{
    assert(name < REGISTER_COUNT);
    self->registers[name] = value;
    self->unknown &= (uint16_t) ~(1U << name);
}

static void set_register(bu97981 *self, const command *command)
{
    store(self, command->target, self->parameter);
    if (command->target == DISCTL) {
        self->core.initialised = true;
    } else if (command->target == OUTSET1 || command->target == OUTSET2) {
        core_note_seen(&self->core, EARLIER_PORTS);
    }
}

/* "Address Set" and "Blink Address Set" do not accept an address past 31h. [assumed] It leaves the
 * counter alone. */
static void set_address(bu97981 *self, const command *command)
{
    if (self->parameter < ADDRESS_COUNT) {
        store(self, command->target, self->parameter);
    } else {
        REPORT(&self->core.chip, FINDING_BAD_ADDRESS,
               "%s sets address %02Xh, past the last at 31h. The address stays at %02Xh.",
               command->name, self->parameter, self->registers[command->target]);
    }
}

/* "OSC External Input Command": the modes with P2 set are for ROHM's use only. */
static void set_oscillator(bu97981 *self, const command *command)
{
    store(self, OSCSET, self->parameter);
    if (bit(self->parameter, 2)) {
        REPORT(&self->core.chip, FINDING_RESERVED_MODE,
               "%s %02Xh selects a mode for ROHM's use only, so the outputs are unknown. Keep P2 "
               "at 0.",
               command->name, self->parameter);
        self->unknown |= 1 << OSCSET;
    }
}

/* "Integrated Regulator Start-up Sequence": REGSET must come before the display is turned on. */
static void set_regulator(bu97981 *self, const command *command)
{
    const bool may_change =
        self->parameter != self->registers[REGSET] || bit(self->core.unseen, EARLIER_REGULATOR);
    const bool changes = core_proves(&self->core, EARLIER_REGULATOR, may_change);

    core_note_seen(&self->core, EARLIER_REGULATOR);
    if (changes && display_is_on(self)) {
        REPORT(&self->core.chip, FINDING_REGULATOR_WHILE_ON,
               "%s changes the drive voltage while the display is on, which makes it flicker. Send "
               "it before the MODESET that turns the display on.",
               command->name);
    } else if (changes) {
        self->regulator_changed = true;
    }
    store(self, REGSET, self->parameter);
}

/* "Mode Set (MODESET)": display off waits for the end of the frame. If the display is on again
 * before that, the regulator has not been restarted. */
static void set_mode(bu97981 *self, const command *command)
{
    lcd_core *const core = &self->core;

    core->chip.tally.mode_set = true;
    store(self, command->target, self->parameter);
    if (!display_is_on(self)) {
        return;
    }
    if (self->regulator_changed && core_in_last_frame(core) && !core_inhibited(core)) {
        REPORT(
            &core->chip, FINDING_REGULATOR_WHILE_ON,
            "REGSET changed the drive voltage, but the display was off for only %s, so the drive "
            "may never have stopped. That makes it flicker. Leave the display off for a whole "
            "frame of the slowest oscillator.",
            time_text(core->chip.now_ps - core->last_frame.since_ps).text);
    }
    self->regulator_changed = false;
}

static void all_pixels_on(bu97981 *self, const command *command)
{
    store(self, command->target, SHOW_ALL_ON);
}

static void all_pixels_off(bu97981 *self, const command *command)
{
    store(self, command->target, SHOW_ALL_OFF);
}

static void normal_pixels(bu97981 *self, const command *command)
{
    store(self, command->target, SHOW_RAM);
}

static void software_reset(bu97981 *self, const command *command)
{
    core_software_reset(&self->core, command->name);
    bu97981_reset(self, true);
}

/* "Command and Data Transfer Method": after RAMWR, BLKWR and GPOSET, all that follows is data until
 * CSB rises. */
static void expect_data(bu97981 *self, const command *command)
{
    self->expects = EXPECT_DATA;
    self->first_address = (uint8_t)self->registers[command->target];
}

/* "Command Detail Descriptions". An address is taken whole, so that set_address can judge it. */
static const command commands[] = {
    {.name = "MODESET",
     .opcode = 0x81,
     .parameter_count = 1,
     .parameter_mask = 0x0F,
     .target = MODESET,
     .obey = set_mode},
    {.name = "DISCTL",
     .opcode = 0x82,
     .parameter_count = 1,
     .parameter_mask = 0x0F,
     .target = DISCTL,
     .obey = set_register},
    {.name = "ADSET",
     .opcode = 0x83,
     .parameter_count = 1,
     .parameter_mask = 0xFF,
     .target = ADSET,
     .obey = set_address},
    {.name = "BLKSET",
     .opcode = 0x84,
     .parameter_count = 1,
     .parameter_mask = 0x07,
     .target = BLKSET,
     .obey = set_register},
    {.name = "BLKADSET",
     .opcode = 0x87,
     .parameter_count = 1,
     .parameter_mask = 0xFF,
     .target = BLKADSET,
     .obey = set_address},
    {.name = "OUTSET1",
     .opcode = 0x88,
     .parameter_count = 1,
     .parameter_mask = 0x1F,
     .target = OUTSET1,
     .obey = set_register},
    {.name = "OUTSET2",
     .opcode = 0x89,
     .parameter_count = 1,
     .parameter_mask = 0x07,
     .target = OUTSET2,
     .obey = set_register},
    {.name = "PWM1SET",
     .opcode = 0x8A,
     .parameter_count = 2,
     .parameter_mask = 0x3F,
     .target = PWM1SET,
     .obey = set_register},
    {.name = "PWM2SET",
     .opcode = 0x8B,
     .parameter_count = 2,
     .parameter_mask = 0x3F,
     .target = PWM2SET,
     .obey = set_register},
    {.name = "APOFF", .opcode = 0x90, .target = PIXELS, .obey = all_pixels_off},
    {.name = "APON", .opcode = 0x91, .target = PIXELS, .obey = all_pixels_on},
    {.name = "SWRST", .opcode = 0x92, .target = REGISTER_COUNT, .obey = software_reset},
    {.name = "NORON", .opcode = 0x93, .target = PIXELS, .obey = normal_pixels},
    {.name = "OSCSET",
     .opcode = 0x98,
     .parameter_count = 1,
     .parameter_mask = 0x07,
     .target = OSCSET,
     .obey = set_oscillator},
    {.name = "REGSET",
     .opcode = 0x99,
     .parameter_count = 1,
     .parameter_mask = 0x07,
     .target = REGSET,
     .obey = set_regulator},
    {.name = "GPOSET", .opcode = 0x9A, .target = GPOSET, .obey = expect_data},
    {.name = "RAMWR", .opcode = 0xA0, .target = ADSET, .obey = expect_data},
    {.name = "BLKWR", .opcode = 0xC0, .target = BLKADSET, .obey = expect_data},
};

/* The command whose parameters or data are arriving. */
static const command *present_command(const bu97981 *self)
{
    assert(self->command < COUNT_OF(commands));
    return &commands[self->command];
}

static void announce(const bu97981 *self, const command *command)
{
    char text[96] = "";

    if (command->target == REGISTER_COUNT) {
        append_text(text, sizeof text, "software reset");
    } else if (register_known(self, command->target)) {
        bu97981_describe_value(self, command->target, text, sizeof text);
    } else {
        append_text(text, sizeof text, "leaves it unknown");
    }
    chip_decoded(&self->core.chip, command->name, "%02X  %s", command->opcode, text);
}

static void complete(bu97981 *self, const command *command)
{
    self->expects = EXPECT_COMMAND;
    command->obey(self, command);
    if (self->expects == EXPECT_DATA) {
        return;
    }
    if (self->core.chip.observer->command) {
        announce(self, command);
    }
    if (command->obey != set_address) {
        bu97981_refresh(self);
    }
}

/* [assumed] A byte that is no command is ignored. */
static void take_undefined(bu97981 *self, uint8_t byte)
{
    chip *const chip = &self->core.chip;

    DECODED(chip, "undefined", "%02X  ignored", byte);
    REPORT(chip, FINDING_UNKNOWN_COMMAND,
           "%02Xh is no BU97981 command, and is ignored. Check the number of parameters before it.",
           byte);
    self->undefined_count++;
    if (self->undefined_count == 2) {
        REPORT(chip, FINDING_DATA_AS_COMMANDS,
               "Several bytes of one transfer are no commands, so data seems to be taken as "
               "commands. Data must follow RAMWR (A0h), BLKWR (C0h) or GPOSET (9Ah) in the same "
               "transfer.");
    }
}

static void take_command(bu97981 *self, uint8_t byte)
{
    for (self->command = 0; self->command < COUNT_OF(commands); self->command++) {
        const command *const command = present_command(self);
        if (command->opcode == byte) {
            self->bus.traffic.understood = true;
            self->core.chip.tally.commands++;
            self->expects = EXPECT_PARAMETER;
            self->parameter = self->parameters_taken = 0;
            if (command->parameter_count == 0) {
                complete(self, command);
            }
            return;
        }
    }
    take_undefined(self, byte);
}

/* [assumed] A byte in a parameter's place is a parameter, whatever it holds, and high bits that
 * should be 0 are dropped. The sections on PWM1SET and PWM2SET say that a value over 3Fh sets 3Fh.
 * [assumed] Only the byte that holds it becomes 3Fh. */
static void take_parameter(bu97981 *self, uint8_t byte)
{
    const command *const command = present_command(self);
    const uint8_t mask = command->parameter_mask;

    if (byte & ~mask) {
        const uint8_t taken = command->parameter_count == 2 ? mask : byte & mask;
        REPORT(&self->core.chip, FINDING_BAD_PARAMETER,
               "%s's parameter is %02Xh, over the largest of %02Xh; it counts as %02Xh. Check that "
               "no byte is missing before it.",
               command->name, byte, mask, taken);
        byte = taken;
    }
    self->parameter = self->parameter << 6 | byte;
    self->parameters_taken++;
    if (self->parameters_taken == command->parameter_count) {
        complete(self, command);
    }
}

static pixel_ram *ram_of(bu97981 *self, const command *command)
{
    assert(command->target == ADSET || command->target == BLKADSET);
    return command->target == ADSET ? &self->core.drive.ram : &self->core.drive.blinks;
}

/* "GPO Output Set Command (GPOSET)": the lowest byte comes first, and each acts at once. [assumed]
 * Those after the fourth are ignored. */
static void take_gpo_byte(bu97981 *self, uint8_t byte)
{
    const unsigned index = self->parameters_taken;

    if (index == 4) {
        REPORT(&self->core.chip, FINDING_BAD_PARAMETER,
               "GPOSET has more than its four bytes, and %02Xh is ignored. Raise CSB before the "
               "next command.",
               byte);
        return;
    }
    self->registers[GPOSET] &= ~(UINT32_C(0xFF) << 8 * index);
    self->registers[GPOSET] |= ((uint32_t)byte << 8 * index) & INT32_MAX;
    self->unknown_gpo_bytes &= (uint8_t) ~(1U << index);
    self->unknown = (uint16_t)with_bit(self->unknown, GPOSET, self->unknown_gpo_bytes != 0);
    self->parameters_taken++;
}

/* "Write Display Data and Transfer Method" and "Blink Function": each nibble goes to the next
 * address. [assumed] Data for a pin that is a GPO or an LED driver is kept. */
static void take_data(bu97981 *self, unsigned bus_events)
{
    const command *const command = present_command(self);
    uint32_t *const address = &self->registers[command->target];

    if (command->target == GPOSET) {
        if (bus_events & CSB_BYTE) {
            take_gpo_byte(self, self->bus.shift);
        }
        return;
    }
    if (register_known(self, command->target)) {
        ram_write_nibble(ram_of(self, command), *address, bits(self->bus.shift, 3, 0));
        *address = ram_next_address((uint8_t)*address, ADDRESS_COUNT);
    } else {
        *ram_of(self, command) = (pixel_ram){0};
    }
    self->nibbles++;
    if (command->target == ADSET) {
        self->core.chip.tally.display_bits += 4;
    }
}

void bu97981_report_data(bu97981 *self)
{
    if (self->expects != EXPECT_DATA) {
        return;
    }
    const command *const command = present_command(self);
    if (command->target != GPOSET) {
        core_data_written(&self->core, command->name, ram_of(self, command), self->first_address,
                          self->nibbles, ADDRESS_COUNT);
        core_review(&self->core);
    } else if (self->core.chip.observer->command) {
        announce(self, command);
    }
}

/* The rise of CSB cancels part of a command (figure 15) or of a nibble (figure 16). */
static void end_transfer(bu97981 *self)
{
    chip *const chip = &self->core.chip;

    if (self->expects == EXPECT_PARAMETER) {
        const command *const command = present_command(self);
        DECODED(chip, command->name, "%02X  cancelled", command->opcode);
        REPORT(chip, FINDING_PARTIAL_BYTE,
               "CSB rose after %u of %s's %u parameter bytes, which cancels it. Keep CSB low "
               "through a command and its parameters.",
               self->parameters_taken, command->name, command->parameter_count);
    } else if (self->expects == EXPECT_COMMAND ||
               (self->expects == EXPECT_DATA && present_command(self)->target == GPOSET)) {
        csb_bus_check_ending(&self->bus, chip, 8);
    } else if (self->expects == EXPECT_DATA) {
        csb_bus_check_ending(&self->bus, chip, 4);
    }
    bu97981_report_data(self);
}

void bu97981_follow_bus(bu97981 *self, unsigned bus_events)
{
    /* "POR circuit": if the power-on reset is not assured, SWRST must wait for 1 ms after VDD has
     * reached 90%. */
    const int64_t wait_ps = self->core.power.reset_ok ? 0 : MILLISECONDS(1);

    if (bus_events & CSB_BEGAN) {
        self->expects = self->core.power.on ? EXPECT_COMMAND : EXPECT_CSB;
        self->nibbles = self->undefined_count = 0;
    }
    if ((bus_events & CSB_NIBBLE) && self->expects == EXPECT_DATA) {
        take_data(self, bus_events);
    } else if ((bus_events & CSB_BYTE) && self->expects == EXPECT_PARAMETER) {
        take_parameter(self, self->bus.shift);
    } else if ((bus_events & CSB_BYTE) &&
               core_accepts_byte(&self->core, self->expects != EXPECT_CSB, self->bus.select_ps,
                                 wait_ps)) {
        take_command(self, self->bus.shift);
    }
    if (bus_events & CSB_ENDED) {
        end_transfer(self);
    }
}

/* ADSET, then RAMWR. */
static command_bytes begin_write(const chip *chip,
                                 unsigned *address) /* NOLINT: the type is the table's */
{
    (void)chip;
    return (command_bytes){.bytes = {0x83, (uint8_t)*address, 0xA0}, .count = 3};
}

/* DISCTL, with the divider that a reset leaves. */
static command_bytes choose_duty(const pixel_set *pixels)
{
    const bool is_static = pixels->rows[1] == 0 && pixels->rows[2] == 0;

    if (pixels->rows[3] != 0) {
        return (command_bytes){0};
    }
    return (command_bytes){.bytes = {0x82, is_static ? 0x0A : 0x06}, .count = 2};
}

const host_commands bu97981_host_commands = {
    .reset = {.bytes = {0x92}, .count = 1},
    .display_on = {.bytes = {0x81, 0x08}, .count = 2},
    .write_from_0 = {.bytes = {0x83, 0x00, 0xA0}, .count = 3},
    .address_count = ADDRESS_COUNT,
    .begin_write = begin_write,
    .choose_duty = choose_duty,
};
