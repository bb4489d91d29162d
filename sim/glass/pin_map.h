/* Which pin of the chip each pin of a panel is on, as --pins gives it:
 * "1-4=COM0-COM3,5-18=SEG0-SEG13". A pin that the map does not name keeps its own name. */
#ifndef SIM_GLASS_PIN_MAP_H
#define SIM_GLASS_PIN_MAP_H

#include "sim/part.h"

enum { PIN_MAP_LIMIT = OUTPUT_COUNT };

typedef struct {
    pin_name name; /* the panel's */
    uint8_t output;
    uint8_t entry; /* which of the map's entries it is from */
    bool used;
} mapped_pin;

/* All zeros is the map that renames nothing. */
typedef struct {
    mapped_pin pins[PIN_MAP_LIMIT];
    size_t count;
} pin_map;

/* The message does not name the option. */
bool pin_map_parse(pin_map *map, const char *text, const part *part, segsim_error *error);

/* Whether the map renames this pin. These take any letter case, and note each pin that they find.
 */
bool pin_map_has(pin_map *map, const char *name, unsigned *output);

/* As output_find and pixel_find, for the names of a panel. A pixel is "SEGMENT.COMMON". */
bool pin_map_output(pin_map *map, const part *part, const char *name, unsigned *output);
bool pin_map_pixel(pin_map *map, const part *part, const char *name, pixel_id *pixel);

/* The message for a name that pin_map_pixel refused. */
text_line pin_map_complaint(const pin_map *map, const part *part, const char *name);

/* Once the panel is read: refuses an entry that has renamed nothing. */
bool pin_map_check_used(const pin_map *map, segsim_error *error);

#endif
