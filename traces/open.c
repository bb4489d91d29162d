/* Opens a file as the format that its content shows. This is the one file that knows them all. */
#include <stdlib.h>
#include <string.h>

#include "traces/formats/archive.h"
#include "traces/formats/formats.h"
#include "traces/wrong_kind.h"

/* In the order in which they are tried. */
static const trace_format *const binary_formats[] = {&sigrok_format, &saleae_session_format,
                                                     &dsview_format, &saleae_binary_format, NULL};
static const trace_format *const text_formats[] = {&vcd_format, &spi_table_format, &script_format,
                                                   &csv_format, NULL};

static const trace_format *recognise(const trace *trace, const trace_format *const *formats)
{
    while (*formats && !(*formats)->recognise(trace)) {
        formats++;
    }
    return *formats;
}

static bool open_by_content(trace *trace)
{
    const stream *const input = &trace->input;

    trace->name = input->name;
    if (strncmp(input->at, "PK\3\4", 4) == 0 && !archive_open(trace)) {
        return false;
    }
    const trace_format *format = recognise(trace, binary_formats);
    if (!format && stream_available(input) == 0) {
        return TRACE_FAIL(trace, "the input is empty");
    }
    if (!format && (trace->archive || input->at[0] == 0x7F ||
                    strlen(input->at) < (size_t)min64((int64_t)stream_available(input), 512))) {
        return TRACE_FAIL(trace, "%s", wrong_binary_message(trace));
    }
    const char *const wrong = format ? NULL : wrong_text_message(trace);
    if (wrong) {
        return TRACE_FAIL(trace, "%s", wrong);
    }
    if (!format) {
        format = recognise(trace, text_formats);
    }
    /* Text that is nothing else is a script with a mistake in its first line. */
    return trace_open_as(trace, format ? format : &script_format) &&
           (trace->format != &script_format || trace_refuse_timescale(trace, "a script"));
}

bool trace_open(trace *trace, const char *path, const trace_options *options, segsim_error *error)
{
    trace_start(trace, path, options, error);
    return stream_open(&trace->input, path, options->stop, options->paths, error) &&
           open_by_content(trace);
}

void trace_close(trace *trace)
{
    if (trace->state && trace->format->close) {
        trace->format->close(trace->state);
    }
    trace_forget_channels(trace);
    archive_close(trace);
    free(trace->state);
    free(trace->names);
    free(trace->channels);
    stream_close(&trace->input);
    memset(trace, 0, sizeof *trace);
}
