#include "traces/vcd_writer.h"

#include <stdio.h>
#include <string.h>

#include "sim/util/outfile.h"

enum { LONGEST_INSTANT = 32 * (VCD_SIGNALS + 1) };

/* The characters of identifiers. '#' and '$' are legal too, but trip simple readers. */
enum { FIRST_ID = '%', ID_CHARACTERS = '~' - FIRST_ID + 1 };
_Static_assert(VCD_SIGNALS <= UINT8_MAX, "a source fits a byte, and an identifier two characters");

void vcd_to_outfile(void *context, const void *bytes, size_t size)
{
    outfile_write(context, bytes, size);
}

static void put(vcd_writer *writer, const char *text)
{
    const size_t length = strlen(text);
    memcpy(writer->buffer + writer->used, text, length);
    writer->used += length;
}

static void drain(vcd_writer *writer)
{
    writer->sink(writer->sink_context, writer->buffer, writer->used);
    writer->used = 0;
}

static void put_time(vcd_writer *writer, int64_t time_ns)
{
    char digits[24];
    char *first = digits + sizeof digits;

    if (time_ns == writer->written_ns) {
        return;
    }
    writer->written_ns = time_ns;
    *--first = '\0';
    *--first = '\n';
    do {
        *--first = (char)('0' + time_ns % 10);
        time_ns /= 10;
    } while (time_ns > 0);
    *--first = '#';
    put(writer, first);
}

/* A drive has only a handful of levels, so each is formatted once. */
static void put_volts(vcd_writer *writer, int32_t level_uv)
{
    vcd_level_text *const entry = &writer->cache[(uint32_t)level_uv % VCD_LEVEL_CACHE];

    if (entry->length == 0 || entry->level_uv != level_uv) {
        entry->level_uv = level_uv;
        entry->length =
            (uint8_t)snprintf(entry->text, sizeof entry->text, "r%.14s ",
                              level_is_voltage(level_uv) ? decimal_text(level_uv, 6).text : "NaN");
    }
    memcpy(writer->buffer + writer->used, entry->text, sizeof entry->text);
    writer->used += entry->length;
}

static char wire_letter(int32_t level)
{
    if (level == LEVEL_FLOATING) {
        return 'z';
    }
    if (level == LEVEL_UNKNOWN) {
        return 'x';
    }
    return level > 0 ? '1' : '0';
}

static void put_value(vcd_writer *writer, const vcd_signal *signal, int32_t value)
{
    if (signal->kind == VCD_VOLTS) {
        put_volts(writer, value);
    } else if (signal->kind == VCD_HERTZ) {
        put(writer, "r");
        put(writer, decimal_text((uint32_t)value, 2).text);
        put(writer, " ");
    } else {
        writer->buffer[writer->used++] = wire_letter(value);
    }
    writer->buffer[writer->used++] = signal->id[0];
    if (signal->id[1] != '\0') {
        writer->buffer[writer->used++] = signal->id[1];
    }
    writer->buffer[writer->used++] = '\n';
}

static void put_pending(vcd_writer *writer)
{
    const bool first = writer->written_ns < 0;

    const bool outputs_moved =
        first || memcmp(&writer->pending[INPUT_COUNT], &writer->written[INPUT_COUNT],
                        OUTPUT_COUNT * sizeof *writer->written) != 0;
    for (size_t i = 0;
         i < writer->signal_count && (outputs_moved || writer->signals[i].source < INPUT_COUNT);
         i++) {
        const vcd_signal *const signal = &writer->signals[i];
        const int32_t value = writer->pending[signal->source];
        if (first || value != writer->written[signal->source]) {
            put_time(writer, writer->pending_ns);
            put_value(writer, signal, value);
        }
    }
    memcpy(writer->written, writer->pending, sizeof writer->written);
    if (writer->used > sizeof writer->buffer - LONGEST_INSTANT) {
        drain(writer);
    }
}

static void follow_pins(void *context, const simulator *sim, const int32_t levels_uv[OUTPUT_COUNT])
{
    vcd_writer *const writer = context;
    const chip *const chip = sim_chip(sim);
    const int64_t now_ns = chip->now_ps / 1000;
    const uint32_t unknown = chip->undriven & ~INPUT_BIT(INPUT_INHB); /* which defaults to high */

    if (now_ns != writer->pending_ns) {
        put_pending(writer);
        writer->pending_ns = now_ns;
    }
    for (input_id input = 0; input < LOGIC_INPUTS; input++) {
        writer->pending[input] = bit(unknown, input) ? LEVEL_UNKNOWN : chip_input(chip, input);
    }
    for (unsigned key = 0; key < MAX_KEYS; key++) {
        writer->pending[INPUT_KEY1 + key] = bit(chip->keys, key);
    }
    /* Noise under 0 V is written as 0 V, as stored goldens have it. A fault must survive a replay.
     */
    writer->pending[INPUT_VDD] = chip->vdd_uv + chip->vdd_excess_uv;
    writer->pending[INPUT_VLCD] = chip->vlcd_uv + chip->vlcd_excess_uv;
    writer->pending[INPUT_OSC_HZ] = (int32_t)chip->declared_centihertz;
    memcpy(&writer->pending[INPUT_COUNT], levels_uv, OUTPUT_COUNT * sizeof *levels_uv);
}

/* The first 90 signals get one character, and the rest two. */
static void make_id(size_t index, char id[VCD_ID_SIZE])
{
    size_t length = 0;

    if (index >= ID_CHARACTERS) {
        id[length++] = (char)(FIRST_ID + index / ID_CHARACTERS - 1);
    }
    id[length++] = (char)(FIRST_ID + index % ID_CHARACTERS);
    id[length] = '\0';
}

static vcd_kind input_kind(const chip_setup *setup, input_id input)
{
    if (!input_is_quantity(input) || bit(setup->switched, input)) {
        return VCD_WIRE;
    }
    return input == INPUT_OSC_HZ ? VCD_HERTZ : VCD_VOLTS;
}

static void declare(vcd_writer *writer, unsigned source, vcd_kind kind, pin_name name)
{
    vcd_signal *const signal = &writer->signals[writer->signal_count];
    char line[64];

    *signal = (vcd_signal){.source = (uint8_t)source, .kind = kind};
    make_id(writer->signal_count++, signal->id);
    snprintf(line, sizeof line, "$var %s %s %s $end\n", kind == VCD_WIRE ? "wire 1" : "real 64",
             signal->id, name.text);
    put(writer, line);
}

void vcd_writer_attach(vcd_writer *writer, simulator *sim, bool with_outputs, vcd_sink *sink,
                       void *context)
{
    const chip_setup *const setup = &sim->setup;

    memset(writer, 0, sizeof *writer);
    writer->observer = (observer){
        .context = writer, .detail = with_outputs ? DETAIL_ALL : DETAIL_STATE, .pins = follow_pins};
    writer->sink = sink;
    writer->sink_context = context;
    writer->pending_ns = sim_now(sim) / 1000;
    writer->written_ns = -1;

    put(writer, "$version segsim $end\n");
    if (setup->resolution_ps != 0 || setup->timing_unknown) {
        put(writer, "$comment resolution ");
        put(writer, time_text(setup->timing_unknown ? SECONDS(1) : setup->resolution_ps).text);
        put(writer, " $end\n");
    }
    put(writer, "$timescale 1 ns $end\n$scope module ");
    put(writer, setup->part->name);
    put(writer, " $end\n");
    for (input_id input = 0; input < INPUT_COUNT; input++) {
        if (part_has_input(setup->part, input)) {
            declare(writer, input, input_kind(setup, input), input_name(setup->part, input));
        }
    }
    for (unsigned output = 0; with_outputs && output < OUTPUT_COUNT; output++) {
        if (part_has_output(setup->part, output)) {
            declare(writer, INPUT_COUNT + output, output >= OUTPUT_PWMOUT ? VCD_WIRE : VCD_VOLTS,
                    output_name(setup->part, output));
        }
    }
    put(writer, "$upscope $end\n$enddefinitions $end\n");
    sim_attach(sim, &writer->observer);
}

void vcd_writer_flush(vcd_writer *writer, const simulator *sim)
{
    put_pending(writer);
    put_time(writer, sim_now(sim) / 1000);
    drain(writer);
}
