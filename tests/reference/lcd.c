#include "tests/reference/lcd.h"

void lcd_ask(lcd *lcd, bool wanted, lcd_shape shape, int blink_period)
{
    if (blink_period != lcd->blink_period) {
        lcd->blink_tick = -1;
    }
    lcd->wanted = wanted;
    lcd->next = shape;
    lcd->blink_period = blink_period;
}

void lcd_stop(lcd *lcd)
{
    lcd->wanted = false;
    lcd->running = false;
}

static int steps(const lcd *lcd)
{
    return lcd->shape.commons * (lcd->shape.frame_inversion ? 1 : 2);
}

static void begin_frame(lcd *lcd, bool odd)
{
    lcd->running = lcd->wanted;
    lcd->shape = lcd->next;
    lcd->odd_frame = odd;
    lcd->tick = 0;
    lcd->step = 0;
}

bool lcd_tick(lcd *lcd)
{
    if (!lcd->running) {
        lcd->blink_tick = 0;
        begin_frame(lcd, false);
        return lcd->running;
    }
    if (++lcd->blink_tick >= lcd->blink_period) {
        lcd->blink_tick = 0;
    }
    if (++lcd->tick == lcd->shape.divider) {
        /* Only a frame under frame inversion flips the polarity of the next. */
        begin_frame(lcd, lcd->shape.frame_inversion && !lcd->odd_frame);
        return lcd->running;
    }
    if (lcd->tick == (lcd->step + 1) * lcd->shape.divider / steps(lcd)) {
        lcd->step++;
        return lcd->shape.frame_inversion || lcd->step % 2 == 0;
    }
    return false;
}

int lcd_common(const lcd *lcd)
{
    return lcd->shape.frame_inversion ? lcd->step : lcd->step / 2;
}

bool lcd_blinked_out(const lcd *lcd)
{
    return lcd->blink_period > 0 && lcd->blink_tick >= lcd->blink_period / 2;
}

typedef enum { SELECTED, OTHER, LIT, DARK, ROLES } pin_role;

static int32_t role_level(const lcd *lcd, pin_role role, int32_t bottom_uv, int32_t top_uv)
{
    /* The table under "Drive levels" in docs/simulation.md, by bias and polarity. 1/4 bias keeps
     * its scheme: one step across every pixel that is not both selected and lit. */
    static const int table[4][2][ROLES] = {
        {{0, 0, 1, 0}, {1, 1, 0, 1}},
        {{0, 1, 2, 1}, {2, 1, 0, 1}},
        {{0, 2, 3, 1}, {3, 1, 0, 2}},
        {{0, 3, 4, 2}, {4, 1, 0, 2}},
    };
    const int bias = lcd->shape.bias;
    const bool second = lcd->shape.frame_inversion ? lcd->odd_frame : lcd->step % 2;
    if (role == DARK && bias == 2 && lcd->shape.dark_at_rail) {
        role = SELECTED;
    }
    const int rung = table[bias - 1][second != lcd->shape.starts_high][role];
    return bottom_uv + ((top_uv - bottom_uv) * rung + bias / 2) / bias;
}

int32_t lcd_common_level(const lcd *lcd, int common, int32_t bottom_uv, int32_t top_uv)
{
    return role_level(lcd, common == lcd_common(lcd) ? SELECTED : OTHER, bottom_uv, top_uv);
}

void lcd_levels(const lcd *lcd, const int copies[REF_COMMONS], int32_t bottom_uv, int32_t top_uv,
                int32_t levels_uv[OUTPUT_COUNT])
{
    for (int common = 0; common < REF_COMMONS; common++) {
        levels_uv[OUTPUT_COM + common] = lcd_common_level(lcd, copies[common], bottom_uv, top_uv);
    }
    const int32_t by_data[] = {LEVEL_UNKNOWN, role_level(lcd, DARK, bottom_uv, top_uv),
                               role_level(lcd, LIT, bottom_uv, top_uv)};
    for (int segment = 0; segment < MAX_SEGMENTS; segment++) {
        levels_uv[OUTPUT_SEG + segment] = by_data[lcd->data[segment] - UNKNOWN];
    }
}

void lcd_fill(int32_t levels_uv[OUTPUT_COUNT], int32_t level_uv)
{
    for (int pin = 0; pin < OUTPUT_SEG + MAX_SEGMENTS; pin++) {
        levels_uv[pin] = level_uv;
    }
}

int32_t port_level(int value, int32_t high_uv)
{
    return value == UNKNOWN ? LEVEL_UNKNOWN : value * high_uv;
}
