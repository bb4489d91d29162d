/* The strip of a golden picture. Users' stored goldens fix the places that sim/glass/strip.h gives.
 */
#include "sim/glass/strip.h"
#include "tests/support.h"

#define BLACK 0x000000
#define GREY 0xE0E0E0
#define MAGENTA 0xFF00FF
#define WHITE 0xFFFFFF

/* The strip of a made-up part, with every pixel on its panel. */
static cell_strip strip_of(unsigned segments, unsigned commons, const picture_state *state)
{
    const part_family family = {.commons = commons};
    const part part = {.family = &family, .segments = SEGMENT_RANGE(0, segments - 1)};
    const panel panel = {.pixels = part_pixels(&part)};
    cell_strip strip = {0};

    strip_from_state(&strip, &panel, &part, state);
    return strip;
}

/* Pixels of all three kinds, and an LED of another brightness on each output. */
static picture_state mixed_state(unsigned segments, unsigned commons)
{
    picture_state state = {.leds = {[OUTPUT_PWMOUT] = 1, [OUTPUT_SDO] = UINT16_MAX}};
    uint64_t seed = 1;

    for (unsigned pixel = 0; pixel < segments * MAX_COMMONS; pixel++) {
        const uint32_t kind = random_next(&seed) % 3;
        if (kind > 0 && pixel_common(pixel) < commons) {
            pixel_add(kind == 1 ? &state.lit : &state.unknown, (pixel_id)pixel);
        }
    }
    for (unsigned output = 0; output < OUTPUT_SEG + segments; output++) {
        const bool exists = output < commons || output >= OUTPUT_SEG;
        state.leds[output] = exists ? (uint16_t)(500 * (output + 1)) : 0;
    }
    return state;
}

TEST(each_pixel_and_led_has_its_fixed_cell)
{
    picture_state state = {.leds = {[OUTPUT_COM] = 0x1122,
                                    [OUTPUT_COM + 3] = 0x3344,
                                    [OUTPUT_SEG] = 0x5566,
                                    [OUTPUT_SEG + 53] = 0x7788,
                                    [OUTPUT_PWMOUT] = 0x99AA,
                                    [OUTPUT_SDO] = 0xBBCC}};
    pixel_add(&state.lit, pixel_at(0, 0));
    pixel_add(&state.lit, pixel_at(53, 3));
    pixel_add(&state.unknown, pixel_at(7, 2));
    const cell_strip strip = strip_of(54, 4, &state);

    ck_assert_int_eq(strip.rows, 5);
    ck_assert_int_eq(strip.colors[0][0], BLACK);
    ck_assert_int_eq(strip.colors[3][53], BLACK);
    ck_assert_int_eq(strip.colors[2][7], MAGENTA);
    ck_assert_int_eq(strip.colors[0][53], GREY);
    ck_assert_int_eq(strip.colors[0][54], WHITE);
    ck_assert_int_eq(strip.colors[4][0], 0x112201);
    ck_assert_int_eq(strip.colors[4][1], WHITE);
    ck_assert_int_eq(strip.colors[4][3], 0x334401);
    ck_assert_int_eq(strip.colors[4][4], 0x556601);
    ck_assert_int_eq(strip.colors[4][57], 0x778801);
    ck_assert_int_eq(strip.colors[4][58], 0x99AA01);
    ck_assert_int_eq(strip.colors[4][59], 0xBBCC01);
}

TEST(segments_past_the_54th_get_a_band_above_and_move_nothing)
{
    picture_state state = mixed_state(54, 4);
    const cell_strip narrow = strip_of(54, 4, &state);

    ck_assert_int_eq(strip_of(55, 4, &state).rows, 10);
    pixel_add(&state.lit, pixel_at(54, 0));
    pixel_add(&state.unknown, pixel_at(62, 3));
    state.leds[OUTPUT_SEG + 62] = 0x1234;
    const cell_strip wide = strip_of(63, 4, &state);

    ck_assert_int_eq(wide.rows, 10);
    for (int row = 0; row < 5; row++) {
        ck_assert_mem_eq(wide.colors[5 + row], narrow.colors[row], sizeof narrow.colors[row]);
    }
    ck_assert_int_eq(wide.colors[0][0], BLACK);
    ck_assert_int_eq(wide.colors[3][8], MAGENTA);
    ck_assert_int_eq(wide.colors[3][9], WHITE);
    ck_assert_int_eq(wide.colors[4][4 + 8], 0x123401);
}

TEST(commons_past_the_fourth_get_two_bands_above_and_move_nothing)
{
    picture_state state = mixed_state(90, 4);
    const cell_strip four = strip_of(90, 4, &state);

    pixel_add(&state.lit, pixel_at(0, 4));
    pixel_add(&state.lit, pixel_at(89, 4));
    const cell_strip five = strip_of(90, 5, &state);

    ck_assert_int_eq(five.rows, 20);
    ck_assert_mem_eq(five.colors[10], four.colors[0], 10 * sizeof four.colors[0]);
    ck_assert_int_eq(five.colors[5][0], BLACK);
    ck_assert_int_eq(five.colors[0][89 - 54], BLACK);
    ck_assert_int_eq(five.colors[1][0], WHITE);
}

static const unsigned sizes[][2] = {{1, 4}, {54, 4}, {55, 4}, {63, 4}, {42, 3}, {96, 8}};

TEST_EACH(a_strip_gives_back_the_state_that_made_it, COUNT_OF(sizes))
{
    const picture_state state = mixed_state(sizes[_i][0], sizes[_i][1]);
    const cell_strip strip = strip_of(sizes[_i][0], sizes[_i][1], &state);
    picture_state read;

    ck_assert(strip_to_state(&strip, &read));
    ck_assert_mem_eq(&read.lit, &state.lit, sizeof state.lit);
    ck_assert_mem_eq(&read.unknown, &state.unknown, sizeof state.unknown);
    ck_assert_mem_eq(read.leds, state.leds, sizeof state.leds);
}

TEST(a_colour_that_no_strip_has_in_that_cell_is_refused)
{
    picture_state state = {0};
    cell_strip strip = strip_of(54, 4, &state);

    strip.colors[3][53] = 0x000001;
    ck_assert(!strip_to_state(&strip, &state));
    strip.colors[3][53] = BLACK;
    ck_assert(strip_to_state(&strip, &state));
    strip.colors[4][59] = BLACK;
    ck_assert(!strip_to_state(&strip, &state));
}

TEST(states_differ_by_any_one_pixel_or_led)
{
    const picture_state dark = {0};

    ck_assert(picture_states_equal(&dark, &(picture_state){0}));
    for (unsigned pixel = 0; pixel < MAX_PIXELS; pixel++) {
        picture_state lit = {0};
        picture_state unknown = {0};
        pixel_add(&lit.lit, (pixel_id)pixel);
        pixel_add(&unknown.unknown, (pixel_id)pixel);
        ck_assert(!picture_states_equal(&dark, &lit));
        ck_assert(!picture_states_equal(&dark, &unknown));
    }
    for (unsigned output = 0; output < OUTPUT_COUNT; output++) {
        picture_state glowing = {0};
        glowing.leds[output] = 1;
        ck_assert(!picture_states_equal(&dark, &glowing));
    }
}
