/* Where each bit lies in the frames of an SCE part.
 *
 * A chip's `frame_format` says which fields exist. A `layout`, read from a JSON file, says where
 * their bits go. No C code knows a bit's position or a frame's length. */
#ifndef SIM_LAYOUT_H
#define SIM_LAYOUT_H

#include "sim/part.h"
#include "sim/util/json.h"

enum {
    FRAME_BITS_LIMIT = 256,
    FRAME_COUNT = 4,
    DUTY_LIMIT = MAX_COMMONS,
    CONTROL_FIELD_LIMIT = 32,
    DUTY_BITS_LIMIT = 4
};

/* Fields after a chip's control fields, which count from 0. Padding must be 0; an ignored bit may
 * be either. */
enum {
    FIELD_D = CONTROL_FIELD_LIMIT,
    FIELD_DD,
    FIELD_KD,
    FIELD_PA,
    FIELD_PADDING,
    FIELD_IGNORED,
    NO_FIELD
};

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
    segment_set as_commons; /* the segment pins that serve as commons, and have no display bits */
} frame_duty;

typedef struct frame_format {
    const struct layout *layout; /* the part's own */
    uint8_t write_code, read_code;
    uint8_t key_count;            /* the bits of a key read, less the acknowledge bit */
    const char *acknowledge_name; /* "PA" or "SA" */
    uint8_t segment_count;        /* those with display bits, pin or no pin */
    bool last_common_first;       /* among a segment's display bits */
    frame_field fields[CONTROL_FIELD_LIMIT];
    uint8_t duty_field; /* NO_FIELD if there is one duty */
    uint8_t duty_count;
    frame_duty duties[DUTY_LIMIT]; /* from the most commons down */
    uint8_t duty_by_value[1 << DUTY_BITS_LIMIT];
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
    uint8_t dd_bits;                            /* 0 if there is just one frame */
    bit_string frames[DUTY_LIMIT][FRAME_COUNT]; /* by duty and DD; empty where there is none */
    bit_string key_read;
} layout;

/* With `path` NULL, the part's built-in layout. In layout_read.c. */
bool layout_load(layout *layout, const char *path, const part *part, segsim_error *error);

/* Reads the keys that a layout file shares with a part file: "confirmed", "frames" and "key_read".
 */
bool layout_read_frames(layout *layout, const json_file *file, const part *part);

/* The place of a control field's bit within its value. */
static inline unsigned field_bit_place(const frame_field *field, unsigned index)
{
    return field->first_is_msb ? field->count - 1U - index : index;
}

/* For a message on traffic that does not fit the layout: a sentence, with a space before it. */
const char *layout_advice(const layout *layout);

/* The frames that exist at a duty, with a bit for each DD. */
unsigned layout_frames_at(const layout *layout, unsigned duty);

/* "DD=01", or "frame" where there is no DD. */
pin_name frame_name(const layout *layout, unsigned dd);

/* The duty that the control fields select. */
unsigned format_duty(const frame_format *format, const uint16_t control[CONTROL_FIELD_LIMIT]);

/* The display bits of a duty count from 0, segment by segment. */
unsigned display_bit_count(const frame_format *format, unsigned duty);
pixel_id display_bit_pixel(const frame_format *format, unsigned duty, unsigned index);
bool display_bit_find(const frame_format *format, unsigned duty, pixel_id pixel, unsigned *index);

/* "D17", "W12", "SC" */
pin_name frame_bit_name(const frame_format *format, frame_bit bit);

/* Reads "D17" or "D17-D24", rising or falling, in any letter case. */
bool frame_bits_find(const frame_format *format, const char *name, frame_bit *first,
                     frame_bit *last);

/* The run of bits that begins at `position`, as a layout file writes it. Returns its length. */
unsigned layout_run(const frame_format *format, const bit_string *string, unsigned position,
                    unsigned dd, pin_name *text);

#endif
