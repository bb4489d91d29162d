/* Where each bit lies in the frames of an SCE part.
 *
 * A chip's `frame_format` says which fields exist. A `layout`, read from a JSON file, says where
 * their bits go. No C code knows a bit's position or a frame's length. */
#ifndef SIM_LAYOUT_H
#define SIM_LAYOUT_H

#include "sim/part.h"
#include "sim/util/json.h"

enum { FRAME_BITS_LIMIT = 256, FRAME_COUNT = 4, DUTY_LIMIT = 8, CONTROL_FIELD_LIMIT = 24 };

/* Fields after a chip's control fields, which count from 0. */
enum { FIELD_D = CONTROL_FIELD_LIMIT, FIELD_DD, FIELD_KD, FIELD_PA, FIELD_PADDING, NO_FIELD };
enum { DUTY_BITS_LIMIT = 4 };

/* Its bits are NAME0, NAME1... or, from `first` 1, NAME1... A single bit is just NAME. */
typedef struct {
    const char *name;
    uint16_t count; /* 0: this chip has no such field */
    uint8_t first;
    bool first_is_msb;
    uint16_t reset;
} frame_field;

typedef struct {
    const char *name; /* "1/4", "static" */
    uint8_t commons;
    uint8_t selector; /* the value of DT */
    segment_set as_commons;
} frame_duty;

typedef struct frame_format {
    const embedded_file *layouts; /* built in, by the part's name */
    uint8_t write_code, read_code;
    uint8_t key_count;     /* the bits of a key read, less PA */
    uint8_t segment_count; /* those with display bits, pin or no pin */
    frame_field fields[CONTROL_FIELD_LIMIT];
    uint8_t duty_field;
    uint8_t duty_count;
    uint8_t duty_by_value[1 << DUTY_BITS_LIMIT];
    bool last_common_first;
    frame_duty duties[DUTY_LIMIT];
} frame_format;

typedef struct {
    uint8_t field;
    uint16_t index; /* from 0, in the order of the bits' names. DD's first bit is its MSB */
} frame_bit;

typedef struct {
    frame_bit bits[FRAME_BITS_LIMIT];
    uint16_t length;
} bit_string;

typedef struct layout {
    const part *part;
    bool confirmed;
    uint16_t length;
    uint16_t dd_position;
    bit_string frames[DUTY_LIMIT][FRAME_COUNT]; /* by duty and DD */
    bit_string key_read;
} layout;

/* With `path` NULL, the part's built-in layout. In layout_read.c. */
bool layout_load(layout *layout, const char *path, const part *part, segsim_error *error);
bool layout_read(layout *layout, const json_file *file, const part *part);

/* The place of a control field's bit within its value. */
static inline unsigned field_bit_place(const frame_field *field, unsigned index)
{
    return field->first_is_msb ? field->count - 1U - index : index;
}

/* For a message on traffic that does not fit the layout: a sentence, with a space before it. */
const char *layout_advice(const layout *layout);

/* The duty that a value of DT selects. */
unsigned format_duty(const frame_format *format, unsigned selector);

/* "D17", "W12", "SC" */
pin_name frame_bit_name(const frame_format *format, frame_bit bit);

/* Reads "D17" or "D17-D24", rising or falling, in any letter case. */
bool frame_bits_find(const frame_format *format, const char *name, frame_bit *first,
                     frame_bit *last);

/* The run of bits that begins at `position`, as a layout file writes it. Returns its length. */
unsigned layout_run(const frame_format *format, const bit_string *string, unsigned position,
                    unsigned dd, pin_name *text);

#endif
