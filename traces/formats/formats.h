/* The formats that segsim reads. */
#ifndef TRACES_FORMATS_FORMATS_H
#define TRACES_FORMATS_FORMATS_H

#include "traces/trace.h"

extern const trace_format csv_format;
extern const trace_format dsview_format;
extern const trace_format saleae_binary_format;
extern const trace_format saleae_session_format;
extern const trace_format script_format;
extern const trace_format sigrok_format;
extern const trace_format spi_table_format;
extern const trace_format vcd_format;

#endif
