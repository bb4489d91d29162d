/* A golden as segsim wrote it is an 8-bit RGB PNG without interlacing, and zlib is enough to read
 * that. So a headless build can check goldens. One that an optimiser has stored in another way is
 * left to the drawing module. */
#include "frontend/scenario/picture_file.h"

#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "frontend/run/modules.h"
#include "sim/util/files.h"

enum { FILE_LIMIT = 16 << 20, HEIGHT_LIMIT = 8192 };

/* The PNG specification, sections 5 (chunks), 9 (filters) and 11.2 (the header). */
enum {
    SIGNATURE_SIZE = 8,
    CHUNK_FRAME_SIZE = 12,
    WIDTH_AT = 16,
    HEIGHT_AT = 20,
    KIND_AT = 24,
    HEADER_END = 33
};
enum { FILTER_NONE, FILTER_LEFT, FILTER_UP, FILTER_AVERAGE, FILTER_PAETH };
enum { DOT_SIZE = 3, ROW_SIZE = 1 + DOT_SIZE * STRIP_WIDTH }; /* a row begins with its filter */

static const uint8_t plain_rgb[] = {8, 2, 0, 0, 0}; /* depth, colour type, and no options */

static uint32_t big_endian(const uint8_t *at)
{
    return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
}

/* Moves the data of the IDAT chunks to the start of the file's bytes, and returns its size. */
static size_t gather_data(uint8_t *bytes, size_t size)
{
    size_t gathered = 0;

    for (size_t at = SIGNATURE_SIZE; at + CHUNK_FRAME_SIZE <= size;) {
        const size_t length = big_endian(bytes + at);
        if (length > size - at - CHUNK_FRAME_SIZE) {
            break;
        }
        if (memcmp(bytes + at + 4, "IDAT", 4) == 0) {
            memmove(bytes + gathered, bytes + at + 8, length);
            gathered += length;
        }
        at += CHUNK_FRAME_SIZE + length;
    }
    return gathered;
}

static int paeth(int left, int up, int corner)
{
    const int from_left = abs(up - corner);
    const int from_up = abs(left - corner);
    const int from_corner = abs(left + up - 2 * corner);

    if (from_left <= from_up && from_left <= from_corner) {
        return left;
    }
    return from_up <= from_corner ? up : corner;
}

static int predicted(uint8_t filter, int left, int up, int corner)
{
    switch (filter) {
    case FILTER_LEFT:
        return left;
    case FILTER_UP:
        return up;
    case FILTER_AVERAGE:
        return (left + up) / 2;
    case FILTER_PAETH:
        return paeth(left, up, corner);
    default:
        return 0;
    }
}

static bool undo_filter(uint8_t *row, const uint8_t *above)
{
    for (size_t i = 1; i < ROW_SIZE; i++) {
        const int left = i > DOT_SIZE ? row[i - DOT_SIZE] : 0;
        const int corner = i > DOT_SIZE ? above[i - DOT_SIZE] : 0;
        row[i] = (uint8_t)(row[i] + predicted(row[0], left, above[i], corner));
    }
    return row[0] <= FILTER_PAETH;
}

static void read_cells(const uint8_t *first_row, cell_strip *strip)
{
    for (size_t row = 0; row < strip->rows; row++) {
        const uint8_t *const dots = first_row + (row * STRIP_CELL + STRIP_CELL / 2) * ROW_SIZE + 1;
        for (size_t column = 0; column < STRIP_COLUMNS; column++) {
            const uint8_t *const dot = dots + (column * STRIP_CELL + STRIP_CELL / 2) * DOT_SIZE;
            strip->colors[row][column] = (uint32_t)dot[0] << 16 | (uint32_t)dot[1] << 8 | dot[2];
        }
    }
}

static bool read_plain_strip(uint8_t *bytes, size_t size, size_t height, cell_strip *strip)
{
    uint8_t *const blank_row =
        calloc(height + 1, ROW_SIZE); /* for the filters to see above the first */
    uLongf unpacked = (uLongf)(height * ROW_SIZE);

    if (!blank_row) {
        return false; /* out of memory */
    }
    uint8_t *const rows = blank_row + ROW_SIZE;
    bool good = uncompress(rows, &unpacked, bytes, (uLong)gather_data(bytes, size)) == Z_OK &&
                unpacked == height * ROW_SIZE;
    for (size_t y = 0; good && y < height; y++) {
        good = undo_filter(rows + y * ROW_SIZE, blank_row + y * ROW_SIZE);
    }
    if (good) {
        read_cells(rows + (height - strip->rows * STRIP_CELL) * ROW_SIZE, strip);
    }
    free(blank_row);
    return good;
}

static bool refuse(const char *path, segsim_error *error)
{
    return FAIL_AT(
        error, path, 0,
        "this is no golden picture, or it has been edited; `segsim test --update` writes one");
}

/* Its size is looked at first, so that a huge picture is never unpacked. */
static bool read_strip(const char *path, uint8_t *bytes, size_t size, cell_strip *strip,
                       segsim_error *error)
{
    if (size < HEADER_END || memcmp(bytes, "\x89PNG\r\n\x1A\n", SIGNATURE_SIZE) != 0 ||
        big_endian(bytes + WIDTH_AT) != STRIP_WIDTH) {
        return refuse(path, error);
    }
    const size_t height = big_endian(bytes + HEIGHT_AT);
    if (height > HEIGHT_LIMIT) {
        return FAIL_AT(error, path, 0,
                       "the picture is higher than the limit of %d pixels for a golden",
                       HEIGHT_LIMIT);
    }
    if (height < strip->rows * STRIP_CELL) {
        return refuse(path, error);
    }
    if (memcmp(bytes + KIND_AT, plain_rgb, sizeof plain_rgb) == 0) {
        return read_plain_strip(bytes, size, height, strip) || refuse(path, error);
    }
    const text_line purpose = line_of("%.200s: a PNG that another program has saved", path);
    const draw_module *const draw = load_draw_module(purpose.text, error);
    return draw && (draw->read_strip(path, strip) || refuse(path, error));
}

bool read_golden_picture(const char *path, const part *part, picture_state *state,
                         segsim_error *error)
{
    cell_strip strip = {.rows = strip_rows(part)};
    size_t size;
    char *const bytes = read_whole_file(path, FILE_LIMIT, &size, error);
    const bool read = bytes && read_strip(path, (uint8_t *)bytes, size, &strip, error);

    free(bytes);
    return read && (strip_to_state(&strip, state) || refuse(path, error));
}
