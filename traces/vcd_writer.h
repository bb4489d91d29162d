/* An observer that writes a chip's pins as a VCD, to the nanosecond. The same run always gives the
 * same bytes, and replaying the file's inputs repeats the run. */
#ifndef TRACES_VCD_WRITER_H
#define TRACES_VCD_WRITER_H

#include "sim/sim.h"

enum { VCD_SIGNALS = INPUT_COUNT + OUTPUT_COUNT, VCD_ID_SIZE = 3, VCD_LEVEL_CACHE = 61 };

typedef void vcd_sink(void *context, const void *bytes, size_t size);

typedef enum { VCD_WIRE, VCD_VOLTS, VCD_HERTZ } vcd_kind;

typedef struct {
    uint8_t source; /* an input, or INPUT_COUNT plus an output */
    char id[VCD_ID_SIZE];
    vcd_kind kind;
} vcd_signal;

typedef struct {
    int32_t level_uv;
    uint8_t length;
    char text[19];
} vcd_level_text;

typedef struct {
    observer observer;
    vcd_sink *sink;
    void *sink_context;

    vcd_signal signals[VCD_SIGNALS];
    size_t signal_count;

    int64_t pending_ns, written_ns;
    int32_t pending[VCD_SIGNALS], written[VCD_SIGNALS]; /* by source */

    vcd_level_text cache[VCD_LEVEL_CACHE];
    char buffer[1 << 16];
    size_t used;
} vcd_writer;

/* Writes the header and follows the simulator from now on. */
void vcd_writer_attach(vcd_writer *writer, simulator *sim, bool with_outputs, vcd_sink *sink,
                       void *context);

/* Hands everything up to the simulator's present time to the sink. */
void vcd_writer_flush(vcd_writer *writer, const simulator *sim);

/* A sink whose context is an outfile. */
void vcd_to_outfile(void *context, const void *bytes, size_t size);

#endif
