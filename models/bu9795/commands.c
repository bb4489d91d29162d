#include "models/bu9795/commands.h"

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

/* Pages 9 to 13, the columns "Reset initialize condition". A reset keeps the RAM (page 8). */
void bu9795_reset_registers(bu9795 *self, bool reset_works)
{
    self->registers = (bu9795_registers){
        .current_mode = NORMAL_MODE,
        .unknown = reset_works ? 0 : (1 << UNDEFINED) - 1,
    };
}

/* Firmware seldom sets a bit that the chip ignores, but misread traffic often does. */
static void note_ignored_bits(bu9795 *self, unsigned ignored)
{
    if (ignored != 0) {
        self->core.chip.tally.odd_commands++;
    }
}

/* MODESET, page 9: C 1 0 * P3 P2 * * */
static void mode_set(bu9795 *self, uint8_t command)
{
    self->core.chip.tally.mode_set = true;
    self->registers.display_on = bit(command, 3);
    self->registers.half_bias = bit(command, 2);
    note_ignored_bits(self, command & 0x13);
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
    if (!register_known(self, ICSET)) {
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
        bu9795_reset_registers(self, true);
        note_ignored_bits(self, command & 0x05);
    } else {
        self->registers.address_msb = bit(command, 2);
        self->registers.external_clock = bit(command, 0);
        core_note_seen(&self->core, EARLIER_CLOCK);
    }
}

/* BLKCTL, page 13: C 1 1 1 0 * P1 P0 */
static void blink_control(bu9795 *self, uint8_t command)
{
    self->registers.blink = bits(command, 1, 0);
    note_ignored_bits(self, command & 0x04);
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
           "%02Xh is no BU9795 command. Check the C bit of the command before it.", command);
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

void bu9795_describe(const bu9795 *self, command_kind kind, chip_status *status)
{
    const bu9795_registers *const r = &self->registers;
    const char *const name = command_names[kind];
    const bool is_known = register_known(self, kind);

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
    bu9795_describe(self, kind, &status);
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
command_kind bu9795_take_command(bu9795 *self, uint8_t command)
{
    command_kind kind = 0;
    while ((command & commands[kind].mask) != commands[kind].pattern) {
        kind++;
    }
    if (kind != UNDEFINED) {
        self->bus.traffic.understood = true;
        self->core.chip.tally.commands++;
    }
    self->registers.unknown &= (uint8_t) ~(1U << kind);
    check_for_data_as_commands(self, kind, command);
    commands[kind].obey(self, command);
    self->expects = bit(command, 7) ? EXPECT_COMMAND : EXPECT_DATA;
    self->first_address = self->registers.address;
    if (self->core.chip.observer->command) {
        announce(self, kind, command);
    }
    return kind;
}

/* Page 7: each nibble goes to the next address, and 00h follows 22h. Data for an unknown address
 * may have landed anywhere. */
void bu9795_take_nibble(bu9795 *self, uint8_t nibble)
{
    if (register_known(self, ADSET)) {
        ram_write_nibble(&self->core.drive.ram, self->registers.address, nibble);
        self->registers.address = ram_next_address(self->registers.address, ADDRESS_COUNT);
    } else {
        self->core.drive.ram = (pixel_ram){0};
    }
    self->nibbles++;
    self->core.chip.tally.display_bits += 4;
}

/* Firmware nearly always sends its data after an ADSET, and sets an address only to send data. */
void bu9795_note_ending(bu9795 *self)
{
    const bool after_address = self->previous == ADSET;

    if (self->nibbles > 0 ? !after_address : after_address && self->registers.address != 0) {
        self->core.chip.tally.odd_commands++;
    }
}

/* ADSET reaches 1Fh while ICSET's address MSB is 0, and the data then runs on to 22h. */
static command_bytes begin_write(const chip *chip, unsigned *address)
{
    const bu9795_registers *const registers = &((const bu9795 *)chip)->registers;
    command_bytes start = {0};

    if (registers->address_msb) {
        start.bytes[start.count++] = registers->external_clock ? 0xE9 : 0xE8;
    }
    *address = (unsigned)min64(*address, 0x1F);
    start.bytes[start.count++] = (uint8_t)*address;
    return start;
}

const host_commands bu9795_host_commands = {
    .reset = {.bytes = {0xEA}, .count = 1},
    .display_on = {.bytes = {0xC8}, .count = 1},
    .write_from_0 = {.bytes = {0x00}, .count = 1},
    .address_count = ADDRESS_COUNT,
    .begin_write = begin_write,
};
