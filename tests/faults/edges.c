#include "tests/faults/edges.h"

typedef enum { DATA_STAYS, DATA_IDLES_LOW, DATA_IDLES_HIGH } data_idle;

/* In modes 0 and 3 a bit is a low level of the clock and then a high one, and the data changes near
 * its start. Modes 2 and 1 are the same with the clock inverted. */
typedef struct {
    int mode;
    int first_half_ns, second_half_ns, data_delay_ns, jitter_ns;
    int byte_gap_ns, select_gap_ns;
    data_idle idle;
} spi_timing;

typedef struct {
    probed_edges out;
    case_plan *plan;
    int64_t now_ns;
    spi_timing display, other;
    int transfer_gap_ns;

    bool reverses_code, reverses_payload;
    int early_bits, early_transfer; /* The transfer is -1 if the select is early in all of them. */
    int ring_ns, ringing_bit, ring_one_in;
    bool rings_on_rise;

    int bits_sent;   /* This counts the display's bits in the whole capture. */
    int release_bit; /* The select is released as this bit begins. It is -1 for none. */
} bus_writer;

/* ---- Edges ---- */

static void add_edge(bus_writer *self, int64_t time_ns, probed_line line, bool level)
{
    probed_edges *const out = &self->out;

    if (!GROW(out->edges, out->capacity, out->count + 1)) {
        abort();
    }
    size_t place = out->count++;
    for (; place > 0 && out->edges[place - 1].time_ns > time_ns; place--) {
        out->edges[place] = out->edges[place - 1];
    }
    out->edges[place] = (probed_edge){time_ns, line, level};
}

static void wait_for(bus_writer *self, const spi_timing *timing, int duration_ns)
{
    self->now_ns += duration_ns + plan_number(self->plan, 0, timing->jitter_ns);
}

static bool clock_idle_level(const spi_timing *timing)
{
    return timing->mode >= 2;
}

static void set_clock(bus_writer *self, bool level, bool rings)
{
    add_edge(self, self->now_ns, PROBE_CLOCK, level);
    if (rings && level == self->rings_on_rise) {
        add_edge(self, self->now_ns + self->ring_ns, PROBE_CLOCK, !level);
        add_edge(self, self->now_ns + 2 * self->ring_ns, PROBE_CLOCK, level);
    }
}

static void send_bit(bus_writer *self, const spi_timing *timing, bool value, bool rings)
{
    const bool idle = clock_idle_level(timing);
    const bool starts_with_edge = timing->mode % 2 == 1;

    add_edge(self, self->now_ns + timing->data_delay_ns, PROBE_DATA, value);
    if (starts_with_edge) {
        set_clock(self, !idle, rings);
    }
    wait_for(self, timing, timing->first_half_ns);
    set_clock(self, starts_with_edge ? idle : !idle, rings);
    wait_for(self, timing, timing->second_half_ns);
    if (!starts_with_edge) {
        set_clock(self, idle, rings);
    }
}

static void rest_clock(bus_writer *self, const spi_timing *timing)
{
    add_edge(self, self->now_ns, PROBE_CLOCK, clock_idle_level(timing));
}

static void rest_data(bus_writer *self, const spi_timing *timing)
{
    if (timing->idle != DATA_STAYS) {
        add_edge(self, self->now_ns + timing->data_delay_ns, PROBE_DATA,
                 timing->idle == DATA_IDLES_HIGH);
    }
}

static void move_select(bus_writer *self, const spi_timing *timing, probed_line line, bool level)
{
    wait_for(self, timing, timing->select_gap_ns);
    add_edge(self, self->now_ns, line, level);
    wait_for(self, timing, timing->select_gap_ns);
}

/* ---- The display's transfers ---- */

static bool select_level(const bus_writer *self, bool selected)
{
    const bool is_active_high = has_sce(self->plan->chip);
    const bool level = is_active_high ? selected : !selected;

    return plan_has(self->plan, BUG_SELECT_POLARITY) ? !level : level;
}

static void select_display(bus_writer *self, bool selected)
{
    move_select(self, &self->display, PROBE_SELECT, select_level(self, selected));
}

static bool next_bit_rings(bus_writer *self)
{
    return self->bits_sent == self->ringing_bit ||
           (self->ring_one_in > 0 && plan_one_in(self->plan, self->ring_one_in));
}

static void send_display_byte(bus_writer *self, uint8_t byte, int first_bit, bool is_reversed)
{
    const spi_timing *const timing = &self->display;

    for (int i = first_bit; i < 8; i++) {
        if (self->bits_sent == self->release_bit) {
            add_edge(self, self->now_ns + timing->first_half_ns / 4, PROBE_SELECT,
                     select_level(self, false));
        }
        send_bit(self, timing, bit(byte, is_reversed ? i : 7 - i), next_bit_rings(self));
        self->bits_sent++;
    }
    self->now_ns += timing->byte_gap_ns;
}

static void send_display_transfer(bus_writer *self, const sent_transfer *transfer)
{
    const case_plan *const plan = self->plan;
    const int first_selected = has_sce(plan->chip) && !plan_has(plan, BUG_CODE_INSIDE_SELECT);

    rest_clock(self, &self->display);
    self->now_ns += first_selected ? 2 * self->display.select_gap_ns : 0;
    for (int i = 0; i < transfer->count; i++) {
        const bool is_code = has_sce(plan->chip) && i == 0;

        if (i == first_selected) {
            select_display(self, true);
        } else if (i > first_selected && plan_has(plan, BUG_SELECT_PER_BYTE)) {
            rest_data(self, &self->display);
            select_display(self, false);
            select_display(self, true);
        }
        send_display_byte(self, transfer->bytes[i], i == 1 ? transfer->bits_left_out : 0,
                          is_code ? self->reverses_code : self->reverses_payload);
    }
    rest_data(self, &self->display);
    select_display(self, false);
    self->now_ns += self->transfer_gap_ns;
}

/* ---- The rest of the board ---- */

static void send_other_transfer(bus_writer *self)
{
    const spi_timing *const timing = &self->other;

    rest_clock(self, timing);
    move_select(self, timing, PROBE_OTHER_SELECT, false);
    for (int left = plan_number(self->plan, 1, 6); left > 0; left--) {
        const int byte = plan_number(self->plan, 0, 0xFF);
        for (int i = 7; i >= 0; i--) {
            send_bit(self, timing, bit(byte, i), false);
        }
        self->now_ns += timing->byte_gap_ns;
    }
    rest_data(self, timing);
    move_select(self, timing, PROBE_OTHER_SELECT, true);
    self->now_ns += self->display.select_gap_ns;
}

/* The parts on SCE need 10 us between the last frame and the rise of INHb. */
static void raise_inhb(bus_writer *self)
{
    self->now_ns += plan_number(self->plan, 20000, 3000000);
    add_edge(self, self->now_ns, PROBE_INHB, !plan_has(self->plan, BUG_INHIBITED));
    self->now_ns += 20000;
}

static void set_first_levels(bus_writer *self, const sent_list *list)
{
    case_plan *const plan = self->plan;
    const bool stays_low = plan_has(plan, BUG_INHIBITED);
    const bool has_pin = !awaits_all_frames(plan->chip) && !awaits_all_frames(plan->fitted);

    self->out.has_inhb = has_pin && (stays_low || plan_one_in(plan, 3));
    const bool rises = self->out.has_inhb && list->setup_count > 0 && !plan_one_in(plan, 3);
    if (self->out.has_inhb) {
        PLAN_DESCRIBE(plan, "INHb %s", stays_low ? "low" : rises ? "raised" : "high");
    }
    add_edge(self, 0, PROBE_INHB, !stays_low && !rises);
    add_edge(self, 0, PROBE_SELECT, select_level(self, false));
    add_edge(self, 0, PROBE_DATA, self->display.idle == DATA_IDLES_HIGH);
    add_edge(self, 0, PROBE_OTHER_SELECT, true);
    rest_clock(self, &self->display);
}

/* ---- Choices ---- */

static spi_timing choose_hardware_timing(case_plan *plan, int mode, int bit_ns)
{
    spi_timing timing = {.mode = mode, .first_half_ns = bit_ns / 2};

    timing.second_half_ns = bit_ns - timing.first_half_ns;
    timing.data_delay_ns = plan_number(plan, 1, (int)min64(20, bit_ns / 10));
    timing.byte_gap_ns = plan_one_in(plan, 2) ? 0 : plan_number(plan, bit_ns / 4, 3 * bit_ns);
    timing.select_gap_ns = 200 + plan_number(plan, bit_ns / 2, 2 * bit_ns);
    timing.idle = (data_idle)plan_number(plan, DATA_STAYS, DATA_IDLES_HIGH);
    return timing;
}

/* The data may change at any point that is more than a quarter of a bit from the edge that samples
 * it. Healthy firmware may even change it before the other edge. */
static spi_timing choose_bit_banged_timing(case_plan *plan, int mode, int bit_ns)
{
    const int margin_ns = bit_ns * 27 / 100;
    spi_timing timing = {.mode = mode};

    timing.first_half_ns = bit_ns * plan_number(plan, 30, 70) / 100;
    timing.second_half_ns = bit_ns - timing.first_half_ns;
    const bool is_early = mode != 1 && plan_one_in(plan, 4);
    const int earliest_ns = is_early ? margin_ns - timing.second_half_ns : 1;
    timing.data_delay_ns = plan_number(plan, earliest_ns, timing.first_half_ns - margin_ns);
    timing.jitter_ns = plan_number(plan, 0, bit_ns / 5);
    timing.byte_gap_ns = plan_number(plan, 0, 2 * bit_ns);
    timing.select_gap_ns = plan_number(plan, bit_ns / 2, 2 * bit_ns);
    return timing;
}

/* Bit-banged mode 2 is left out. Its data is held for long after the rising edge, so it works. */
static void choose_display_timing(bus_writer *self)
{
    static const int right_modes[] = {0, 3};
    static const int wrong_modes[] = {1, 2};
    case_plan *const plan = self->plan;
    const int mode =
        plan_has(plan, BUG_SPI_MODE) ? PLAN_PICK(plan, wrong_modes) : PLAN_PICK(plan, right_modes);
    const bool is_bit_banged = mode != 2 && plan->bit_ns >= 1000 && plan_one_in(plan, 2);

    self->display = is_bit_banged ? choose_bit_banged_timing(plan, mode, plan->bit_ns)
                                  : choose_hardware_timing(plan, mode, plan->bit_ns);
    if (!plan_one_in(plan, 3)) {
        self->transfer_gap_ns = plan_number(plan, 8, 60) * plan->bit_ns;
    }
    PLAN_DESCRIBE(plan, "%s mode %d, data after %d ns, %d ns more between transfers",
                  is_bit_banged ? "bit-banged" : "hardware", mode, self->display.data_delay_ns,
                  self->transfer_gap_ns);
}

static void choose_other_device(bus_writer *self)
{
    static const int percents[] = {50, 100, 100, 200};
    case_plan *const plan = self->plan;

    self->out.has_other_device = plan_one_in(plan, 4);
    if (self->out.has_other_device) {
        const int mode = plan_one_in(plan, 2) ? self->display.mode : plan_number(plan, 0, 3);
        const int bit_ns = plan->bit_ns * PLAN_PICK(plan, percents) / 100;
        self->other = choose_hardware_timing(plan, mode, bit_ns);
        PLAN_DESCRIBE(plan, "second device in mode %d at %d ns", mode, bit_ns);
    }
}

/* On the SCE bus, firmware may pack the payload rightly and still send the code MSB first. That is
 * harmless with 42h, which reads the same both ways. */
static void choose_bit_order(bus_writer *self)
{
    const uint8_t code = (uint8_t)self->plan->chip->device_code;

    self->reverses_code = true;
    self->reverses_payload = code == reversed_byte(code) || !plan_one_in(self->plan, 3);
    PLAN_DESCRIBE(self->plan, "%s reversed",
                  self->reverses_payload ? "all bytes" : "only the code");
}

static bool is_cut_short(const bus_writer *self, int transfer)
{
    return self->early_bits > 0 && (self->early_transfer < 0 || self->early_transfer == transfer);
}

/* A transfer that loses whole nibbles is still valid. So the case is excluded if none of the lost
 * nibbles would have changed the glass. */
static void choose_early_select(bus_writer *self, const sent_list *list)
{
    case_plan *const plan = self->plan;

    self->early_bits = plan_one_in(plan, 4) ? 8 : plan_number(plan, 1, 8);
    self->early_transfer = plan_one_in(plan, 3) ? plan_number(plan, 0, list->count - 1) : -1;
    PLAN_DESCRIBE(plan, "select %d bits early", self->early_bits);
    if (self->early_transfer >= 0) {
        PLAN_DESCRIBE(plan, "only in transfer %d of %d", self->early_transfer + 1, list->count);
    }

    bool does_harm = self->early_bits % 4 != 0;
    for (int i = 0; i < list->count; i++) {
        does_harm |= is_cut_short(self, i) && list->transfers[i].end_matters;
    }
    plan->is_excluded |= !does_harm;
}

static bool begins_transfer(const sent_list *list, int bit_number)
{
    for (int i = 0; bit_number > 0; i++) {
        bit_number -= 8 * list->transfers[i].count;
    }
    return bit_number == 0;
}

/* A ring lasts for at least a sample, since the capture would not hold it otherwise. A lone ring on
 * the first bit of a device code is excluded. It is harmless, as only the last eight bits count. */
static void choose_ringing(bus_writer *self, const sent_list *list)
{
    static const int one_in[] = {0, 0, 0, 100, 20, 4};
    case_plan *const plan = self->plan;
    int bit_count = 0;

    for (int i = 0; i < list->count; i++) {
        bit_count += 8 * list->transfers[i].count;
    }
    self->ring_ns = (int)max64(plan_number(plan, 3, 20), plan->sample_ns);
    self->ringing_bit = plan_number(plan, 0, bit_count - 1);
    self->ring_one_in = PLAN_PICK(plan, one_in);
    self->rings_on_rise = plan_one_in(plan, 2);
    PLAN_DESCRIBE(plan, "%d ns ring on the %s of bit %d", self->ring_ns,
                  self->rings_on_rise ? "rise" : "fall", self->ringing_bit);
    if (self->ring_one_in > 0) {
        PLAN_DESCRIBE(plan, "and of one bit in %d", self->ring_one_in);
    } else if (has_sce(plan->chip)) {
        plan->is_excluded |= begins_transfer(list, self->ringing_bit);
    }
}

static void choose_bugs(bus_writer *self, const sent_list *list)
{
    if (plan_has(self->plan, BUG_BIT_ORDER)) {
        choose_bit_order(self);
    }
    if (plan_has(self->plan, BUG_SELECT_EARLY)) {
        choose_early_select(self, list);
    }
    if (plan_has(self->plan, BUG_GLITCH)) {
        choose_ringing(self, list);
    }
}

probed_edges clock_out_transfers(const sent_list *list, case_plan *plan)
{
    bus_writer self = {.plan = plan, .ringing_bit = -1, .release_bit = -1};

    choose_display_timing(&self);
    choose_other_device(&self);
    choose_bugs(&self, list);
    set_first_levels(&self, list);

    self.now_ns = plan_number(plan, 200000, 5000000);
    for (int i = 0; i < list->count; i++) {
        const sent_transfer *const transfer = &list->transfers[i];

        self.now_ns += transfer->pause_ns;
        if (self.out.has_other_device && (i == 0 || plan_one_in(plan, 2))) {
            send_other_transfer(&self);
        }
        if (is_cut_short(&self, i)) {
            self.release_bit = self.bits_sent + 8 * transfer->count - self.early_bits;
        }
        send_display_transfer(&self, transfer);
        if (self.out.has_inhb && i + 1 == list->setup_count) {
            raise_inhb(&self);
        }
    }
    self.out.end_ns = self.now_ns + plan_number(plan, 100000, 200000000);
    return self.out;
}
