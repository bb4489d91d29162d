/* Saleae's tables of decoded SPI words, in their three forms. spi_table_rows.c makes sense of a
 * row, and spi_table.c clocks the words out again. */
#ifndef TRACES_FORMATS_SPI_TABLE_H
#define TRACES_FORMATS_SPI_TABLE_H

#include "traces/formats/table.h"

enum { MOSI, MISO, DATA_LINES };
enum { WORD_BITS_LIMIT = 64, RECORD_LIMIT = 1024 };

/* Where each column is, or -1. Logic 1's list has both lines in `result`. */
typedef struct {
    int time, analyser, type, packet, result;
    int data[DATA_LINES];
} spi_columns;

typedef struct {
    enum { ROW_WORD, ROW_SELECT, ROW_RELEASE, ROW_OTHER } kind;
    int64_t time_ps;
    const char *analyser, *packet;
    const char *data[DATA_LINES]; /* empty if the line is not in use */
    bool quoted;
} spi_row;

typedef struct {
    table_row cells;
    spi_columns columns;
    date_origin origin;
    char record[RECORD_LIMIT];
} spi_rows;

typedef struct {
    uint64_t value;
    unsigned bit_count;
} spi_word;

/* Whether a line is the header of such a table. */
bool spi_find_columns(spi_rows *rows, const char *line);

/* Returns 1 for a row, 0 at the end, and -1 for one that is malformed. */
int spi_next_row(spi_rows *rows, stream *input, spi_row *row);

bool spi_is_number(const char *cell);

/* NULL, or what is wrong with it. */
const char *spi_parse_word(const char *cell, bool ascii, spi_word *word);

#endif
