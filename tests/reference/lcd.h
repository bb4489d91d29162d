/* The reference's LCD drive: a counter that is stepped on every clock tick. */
#ifndef TESTS_REFERENCE_LCD_H
#define TESTS_REFERENCE_LCD_H

#include "sim/part.h"

enum { REF_COMMONS = 4, REF_DISPLAY_BITS = 252 };

/* A register or a RAM bit holds its value, or this. */
enum { UNKNOWN = -1 };

/* Behind unknown pins the counters go on, as if each unknown register held its reset value. */
static inline int known_or(int value, int reset_value)
{
    return value == UNKNOWN ? reset_value : value;
}

typedef struct {
    int divider; /* clocks in a frame */
    int commons;
    int bias; /* 4, 3, 2, or 1 for static drive */
    bool frame_inversion;
    bool dark_at_rail; /* at 1/2 bias */
    bool starts_high;  /* the selected common */
} lcd_shape;

typedef struct {
    /* What the registers ask for. */
    bool wanted;
    lcd_shape next;
    int blink_period; /* 0: none */

    bool running;
    lcd_shape shape;
    int tick, step;
    bool odd_frame;
    int blink_tick;
    int data[MAX_SEGMENTS]; /* of the common being scanned */
} lcd;

void lcd_ask(lcd *lcd, bool wanted, lcd_shape shape, int blink_period);
void lcd_stop(lcd *lcd);

/* True when a common's slot begins. The caller then fills `data`. */
bool lcd_tick(lcd *lcd);

int lcd_common(const lcd *lcd);
bool lcd_blinked_out(const lcd *lcd);

/* Every COM and SEG pin of a running drive. `copies` names the common that each COM pin shows. */
void lcd_levels(const lcd *lcd, const int copies[REF_COMMONS], int32_t bottom_uv, int32_t top_uv,
                int32_t levels_uv[OUTPUT_COUNT]);
int32_t lcd_common_level(const lcd *lcd, int common, int32_t bottom_uv, int32_t top_uv);
void lcd_fill(int32_t levels_uv[OUTPUT_COUNT], int32_t level_uv);

/* The level of a push-pull pin. */
int32_t port_level(int value, int32_t high_uv);

#endif
