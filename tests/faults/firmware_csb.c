/* Firmware for BU9795 and BU97981. docs/bu9795.md and docs/bu97981.md list the commands. */
#include "tests/faults/firmware.h"

enum { MOST_ADDRESSES = 50 };

typedef struct {
    sent_list *list;
    case_plan *plan;
    case_glass *glass;
    bool is_bu9795;
    int addresses;

    /* These are the habits of the firmware. */
    bool chains, clears, writes_only_changes, repeats_display_on, always_sends_icset;
    int first_address, last_address;

    /* These are its bugs. */
    bool swaps_data_bytes, swaps_all_bytes;
    int address_offset;

    /* This is what it has sent so far. */
    bool address_is_high;
    pixel_set meant;
    uint8_t ram[MOST_ADDRESSES];
} csb_firmware;

/* ---- Commands ---- */

static void end_command(csb_firmware *self)
{
    if (!self->chains) {
        sent_end(self->list);
    }
}

static void send_command(csb_firmware *self, int command)
{
    sent_add(self->list, command);
    end_command(self);
}

static void send_with_parameter(csb_firmware *self, int command, int parameter)
{
    sent_add(self->list, command);
    send_command(self, parameter);
}

static void send_bu9795_setting(csb_firmware *self, int setting)
{
    const int disctl = 0xA0 | plan_number(self->plan, 0, 0x1F);
    const int commands[] = {disctl, 0xF0 /* BLKCTL */, 0xFC /* APCTL */, 0xC0 /* MODESET */};

    send_command(self, commands[setting]);
}

static void send_bu97981_setting(csb_firmware *self, int setting)
{
    if (setting == 0) {
        send_with_parameter(self, 0x82, plan_number(self->plan, 0, 3)); /* DISCTL */
    } else if (setting == 1) {
        send_with_parameter(self, 0x99, plan_one_in(self->plan, 2) ? 3 : 0); /* REGSET */
    } else if (setting == 2) {
        send_with_parameter(self, 0x84, 0); /* BLKSET */
    } else {
        send_command(self, 0x93); /* NORON */
    }
}

/* The alarm clock has an LED on GPO1 and a backlight on LED1. */
static void set_up_bu97981_ports(csb_firmware *self)
{
    send_with_parameter(self, 0x88, 1); /* OUTSET1 */
    send_with_parameter(self, 0x89, 5); /* OUTSET2 */
    send_with_parameter(self, 0x98, 2); /* OSCSET */
    sent_add(self->list, 0x8A);         /* PWM1SET */
    sent_add(self->list, plan_number(self->plan, 0, 3));
    send_command(self, plan_number(self->plan, 0, 0x3F));
}

static void send_settings(csb_firmware *self)
{
    int order[4];

    plan_shuffle(self->plan, order, COUNT_OF(order));
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        if (plan_one_in(self->plan, 4)) {
            continue;
        }
        if (self->is_bu9795) {
            send_bu9795_setting(self, order[i]);
        } else {
            send_bu97981_setting(self, order[i]);
        }
    }
    if (!self->is_bu9795 && (self->glass->is_builtin || plan_one_in(self->plan, 4))) {
        set_up_bu97981_ports(self);
    }
}

static void turn_display_on(csb_firmware *self)
{
    if (plan_has(self->plan, BUG_NEVER_ON)) {
        return;
    }
    if (self->is_bu9795) {
        sent_add(self->list, 0xC8);
    } else {
        sent_add(self->list, 0x81);
        sent_add(self->list, self->repeats_display_on ? 0x08 : plan_number(self->plan, 0x08, 0x0F));
    }
    sent_current(self->list)->end_matters = !self->repeats_display_on;
    end_command(self);
}

/* ---- Display data ---- */

static void start_data(csb_firmware *self, int address)
{
    const bool is_high = address >= 0x20;

    if (!self->is_bu9795) {
        send_with_parameter(self, 0x83, address); /* ADSET */
        sent_add(self->list, 0xA0);               /* RAMWR */
        return;
    }
    if (self->always_sends_icset || is_high != self->address_is_high) {
        send_command(self, is_high ? 0xEC : 0xE8);
    }
    self->address_is_high = is_high;
    sent_add(self->list, address & 0x1F); /* ADSET */
}

static int nibble_at(const pixel_set *picture, int address)
{
    int nibble = 0;
    for (int common = 0; common < 4; common++) {
        nibble = nibble << 1 | segment_in(picture->rows[common], address);
    }
    return nibble;
}

/* Returns which nibble of a write goes out in a given place. */
static int nibble_sent_in(const csb_firmware *self, int place)
{
    if (plan_has(self->plan, BUG_NIBBLE_SWAP)) {
        return place ^ 1;
    }
    return self->swaps_data_bytes ? place ^ 2 : place;
}

/* The write is rounded up to whole bytes or words, and wraps at the end of the RAM. */
static void write_ram(csb_firmware *self, int first, int last, int offset)
{
    const int unit = self->swaps_data_bytes ? 4 : 2;
    const int count = (last - first + unit) / unit * unit;
    bool end_matters = false;
    int byte = 0;

    start_data(self, (first + offset) % self->addresses);
    for (int place = 0; place < count; place++) {
        const int source = (first + nibble_sent_in(self, place)) % self->addresses;
        const int target = (first + offset + place) % self->addresses;
        const int nibble = nibble_at(&self->meant, source);

        end_matters = self->ram[target] != nibble;
        self->ram[target] = (uint8_t)nibble;
        byte = (byte << 4 | nibble) & 0xFF;
        if (place % 2 == 1) {
            sent_add(self->list, byte);
        }
    }
    sent_current(self->list)->end_matters = end_matters;
    sent_end(self->list);
}

static void clear_blink_ram(csb_firmware *self)
{
    send_with_parameter(self, 0x87, 0); /* BLKADSET */
    sent_add(self->list, 0xC0);         /* BLKWR */
    for (int i = 0; i < self->addresses / 2; i++) {
        sent_add(self->list, 0);
    }
    sent_end(self->list);
}

static void clear_ram(csb_firmware *self)
{
    if (!self->clears) {
        return;
    }
    write_ram(self, 0, self->addresses - 1, 0);
    if (!self->is_bu9795 && plan_one_in(self->plan, 2)) {
        clear_blink_ram(self);
    }
}

static bool has_changed(const csb_firmware *self, int address)
{
    return nibble_at(&self->meant, address) != nibble_at(&self->glass->picture, address);
}

static void draw_picture(csb_firmware *self, bool only_changes)
{
    int first = self->first_address;
    int last = self->last_address;

    case_glass_draw(self->glass, self->plan);
    while (only_changes && first < last && !has_changed(self, first)) {
        first++;
    }
    while (only_changes && first < last && !has_changed(self, last)) {
        last--;
    }
    self->meant = self->glass->picture;
    write_ram(self, first, last, self->address_offset);
}

/* ---- Bugs ---- */

static void send_unknown_command(csb_firmware *self)
{
    static const int for_bu9795[] = {0xE0, 0xE3, 0xE7, 0xF8, 0xFB};
    static const int for_bu97981[] = {0x00, 0x80, 0x85, 0x94, 0xAF, 0xFF};

    send_command(self, self->is_bu9795 ? PLAN_PICK(self->plan, for_bu9795)
                                       : PLAN_PICK(self->plan, for_bu97981));
}

/* These read the ID and the status, enable writing, read, write and erase. */
static void send_flash_commands(csb_firmware *self)
{
    static const struct {
        int command, random_bytes, zero_bytes;
    } commands[] = {{0x9F, 0, 3}, {0x05, 0, 1},  {0x06, 0, 0},
                    {0x03, 3, 8}, {0x02, 19, 0}, {0x20, 3, 0}};

    sent_end(self->list);
    for (int left = plan_number(self->plan, 2, 8); left > 0; left--) {
        const int choice = plan_number(self->plan, 0, COUNT_OF(commands) - 1);

        sent_add(self->list, commands[choice].command);
        for (int i = 0; i < commands[choice].random_bytes; i++) {
            sent_add(self->list, plan_number(self->plan, 0, 0xFF));
        }
        for (int i = 0; i < commands[choice].zero_bytes; i++) {
            sent_add(self->list, 0);
        }
        sent_end(self->list);
    }
}

/* A short transfer of commands may be padded with a zero. Any other begins with a command that
 * changes nothing, so that the padding cannot overwrite a digit. */
static void pad_to_words(const csb_firmware *self, sent_transfer *transfer, bool with_zero)
{
    if (transfer->count % 2 == 0) {
        return;
    }
    if (with_zero && transfer->count == 1) {
        transfer->bytes[transfer->count++] = 0;
        return;
    }
    memmove(transfer->bytes + 1, transfer->bytes, transfer->count++);
    transfer->bytes[0] = self->is_bu9795 ? 0xFC : 0x93;
}

static void send_as_little_endian_words(csb_firmware *self)
{
    const bool pads_with_zero = plan_one_in(self->plan, 2);

    for (int i = 0; i < self->list->count; i++) {
        sent_transfer *const transfer = &self->list->transfers[i];

        pad_to_words(self, transfer, pads_with_zero);
        for (int low = 0; low < transfer->count; low += 2) {
            const uint8_t first = transfer->bytes[low];
            transfer->bytes[low] = transfer->bytes[low + 1];
            transfer->bytes[low + 1] = first;
        }
        transfer->end_matters = false;
    }
}

static text_line text_in_ram(const csb_firmware *self)
{
    pixel_set shown = {0};

    for (int address = 0; address < self->addresses; address++) {
        for (int common = 0; common < 4; common++) {
            if (bit(self->ram[address], 3 - common)) {
                pixel_add(&shown, pixel_at(address, common));
            }
        }
    }
    return case_glass_text(self->glass, &shown);
}

/* The text is the only evidence of misplaced data. So a case is excluded if it means to show fewer
 * than four characters, or if the misplaced data still reads as characters. Dashes do not count,
 * since a row of them is also a bar. */
static void exclude_if_readable(csb_firmware *self)
{
    if (case_glass_characters(self->glass) < 4) {
        self->plan->is_excluded = true;
    }
    if (!self->swaps_all_bytes) {
        const text_line text = text_in_ram(self);
        PLAN_DESCRIBE(self->plan, "shows \"%s\"", text.text);
        self->plan->is_excluded |= strchr(text.text, '?') == NULL;
    }
}

/* ---- The program ---- */

static void choose_misplacement(csb_firmware *self)
{
    static const int distances[] = {1, 1, 1, 2, 2, 3, 4};
    case_plan *const plan = self->plan;

    if (plan_has(plan, BUG_BYTE_SWAP)) {
        self->swaps_all_bytes = !plan->starts_mid_run && plan_one_in(plan, 2);
        self->swaps_data_bytes = !self->swaps_all_bytes;
        PLAN_DESCRIBE(plan, "%s in words", self->swaps_all_bytes ? "all bytes" : "only data");
    }
    if (plan_has(plan, BUG_ADDRESS_OFFSET)) {
        const int distance = PLAN_PICK(plan, distances);
        const bool is_lower = distance <= self->glass->first_segment && plan_one_in(plan, 2);
        self->address_offset = is_lower ? -distance : distance;
        PLAN_DESCRIBE(plan, "address %+d", self->address_offset);
    }
}

static void choose_addresses(csb_firmware *self)
{
    case_plan *const plan = self->plan;
    const bool leaves_ram = plan_has(plan, BUG_RAM_NOT_CLEARED);
    const bool writes_all = !leaves_ram && self->address_offset >= 0 && plan_one_in(plan, 3);

    self->first_address = writes_all ? 0 : self->glass->first_segment;
    self->last_address = writes_all ? self->addresses - 1 : self->glass->last_segment;
    if (leaves_ram) {
        self->last_address -= 3;
    } else {
        self->clears = (!writes_all && !plan->has_panel) || !plan_one_in(plan, 3);
    }
    PLAN_DESCRIBE(plan, "writes %02Xh-%02Xh", self->first_address, self->last_address);
}

static void choose_habits(csb_firmware *self)
{
    case_plan *const plan = self->plan;

    self->chains = plan_one_in(plan, 2);
    self->writes_only_changes = plan_one_in(plan, 2);
    self->repeats_display_on = plan_one_in(plan, 4);
    self->always_sends_icset = plan_one_in(plan, 4);
    PLAN_DESCRIBE(plan, "%s commands", self->chains ? "chained" : "single");
}

/* Unwritten RAM may be on show for 10 ms. So the display comes on before the first picture only if
 * the RAM is clear or the bus is fast. */
static void set_up(csb_firmware *self)
{
    case_plan *const plan = self->plan;
    const bool clears_first = plan_one_in(plan, 2);
    const bool turns_on_first = (self->clears || plan->bit_ns <= 2000) && plan_one_in(plan, 2);

    if (!plan_one_in(plan, 8)) {
        send_command(self, self->is_bu9795 ? 0xEA : 0x92); /* The software reset. */
    }
    if (clears_first) {
        clear_ram(self);
    }
    send_settings(self);
    if (!clears_first) {
        clear_ram(self);
    }
    if (turns_on_first) {
        turn_display_on(self);
    }
    draw_picture(self, false);
    if (!turns_on_first) {
        turn_display_on(self);
    }
}

static void run_program(csb_firmware *self)
{
    if (self->plan->starts_mid_run) {
        draw_picture(self, false);
    } else {
        set_up(self);
        sent_end(self->list);
        self->list->setup_count = self->list->count;
    }
    if (plan_has(self->plan, BUG_UNKNOWN_COMMAND)) {
        send_unknown_command(self);
    }
    for (int left = sent_choose_updates(self->plan); left > 0; left--) {
        sent_pause(self->list, self->plan);
        draw_picture(self, self->writes_only_changes);
        if (self->repeats_display_on) {
            turn_display_on(self);
        }
    }
    sent_end(self->list);
}

void write_csb_firmware(sent_list *list, case_plan *plan, case_glass *glass)
{
    csb_firmware self = {.list = list, .plan = plan, .glass = glass};
    const bool has_flash = plan_has(plan, BUG_FLASH_BYTES);

    self.is_bu9795 = plan->chip->family == TARGET_BU9795;
    self.addresses = self.is_bu9795 ? 35 : MOST_ADDRESSES;
    choose_misplacement(&self);
    choose_addresses(&self);
    choose_habits(&self);

    if (!has_flash || plan_one_in(plan, 2)) {
        run_program(&self);
    }
    if (has_flash) {
        send_flash_commands(&self);
    }
    if (self.swaps_all_bytes) {
        send_as_little_endian_words(&self);
    }
    if (plan->bugs & MISPLACING_BUGS) {
        exclude_if_readable(&self);
    }
}
