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

void lcd_levels(const lcd *lcd, const int copies[REF_COMMONS], int32_t bottom_uv, int32_t top_uv,
                int32_t levels_uv[OUTPUT_COUNT])
{
    /* The table under "Drive levels" in docs/simulation.md, by bias and polarity. */
    enum { SELECTED, OTHER, LIT, DARK, ROLES };
    static const int table[3][2][ROLES] = {
        {{0, 0, 1, 0}, {1, 1, 0, 1}},
        {{0, 1, 2, 1}, {2, 1, 0, 1}},
        {{0, 2, 3, 1}, {3, 1, 0, 2}},
    };
    const int bias = lcd->shape.bias;
    const int polarity = lcd->shape.frame_inversion ? lcd->odd_frame : lcd->step % 2;
    int32_t uv[ROLES];
    for (int role = 0; role < ROLES; role++) {
        const int rung = table[bias - 1][polarity][role];
        uv[role] = bottom_uv + ((top_uv - bottom_uv) * rung + bias / 2) / bias;
    }
    if (bias == 2 && lcd->shape.dark_at_rail) {
        uv[DARK] = uv[SELECTED];
    }
    for (int common = 0; common < REF_COMMONS; common++) {
        levels_uv[OUTPUT_COM + common] = uv[copies[common] == lcd_common(lcd) ? SELECTED : OTHER];
    }
    const int32_t by_data[] = {LEVEL_UNKNOWN, uv[DARK], uv[LIT]};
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
