/* A golden picture in each form that PNG allows, and damaged. The files are put together here from
 * the PNG specification, and libpng, through Cairo, confirms that the whole ones are right. */
#include <arpa/inet.h>
#include <zlib.h>

#include "tests/picture.h"
#include "tests/scenarios.h"

enum { NONE, SUB, UP, AVERAGE, PAETH, FILTER_COUNT, EACH_IN_TURN = -1 };
enum { WIDTH = 600, STRIP_HEIGHT = 50 };

typedef struct {
    int filter;
    bool has_alpha;
    int missing_rows; /* that the header promises and the data lacks */
} png_form;

static int nearest_neighbour(int left, int above, int corner)
{
    const int estimate = left + above - corner;
    int nearest = left;

    if (abs(estimate - above) < abs(estimate - nearest)) {
        nearest = above;
    }
    if (abs(estimate - corner) < abs(estimate - nearest)) {
        nearest = corner;
    }
    return nearest;
}

/* Red, green, blue or alpha. Outside the picture, each is 0. */
static int channel_at(picture picture, int x, int y, int channel)
{
    if (x < 0 || y < 0) {
        return 0;
    }
    return channel == 3 ? 0xFF
                        : (int)(picture.rgb[y * picture.width + x] >> (16 - 8 * channel) & 0xFF);
}

static uint8_t filtered(picture picture, int x, int y, int channel, int filter)
{
    const int left = channel_at(picture, x - 1, y, channel);
    const int above = channel_at(picture, x, y - 1, channel);
    const int corner = channel_at(picture, x - 1, y - 1, channel);
    const int predictions[FILTER_COUNT + 1] = {[SUB] = left,
                                               [UP] = above,
                                               [AVERAGE] = (left + above) / 2,
                                               [PAETH] = nearest_neighbour(left, above, corner)};

    return (uint8_t)(channel_at(picture, x, y, channel) - predictions[filter]);
}

static uint8_t *packed_rows(picture picture, png_form form, uLongf *packed_size)
{
    const int channels = form.has_alpha ? 4 : 3;
    uint8_t *const rows = kept(calloc((size_t)picture.height, 1 + 4 * (size_t)picture.width));
    size_t size = 0;

    for (int y = 0; y < picture.height - form.missing_rows; y++) {
        const int filter = form.filter == EACH_IN_TURN ? y % FILTER_COUNT : form.filter;
        rows[size++] = (uint8_t)filter;
        for (int i = 0; i < picture.width * channels; i++) {
            rows[size++] = filtered(picture, i / channels, y, i % channels, filter);
        }
    }
    *packed_size = compressBound(size);
    uint8_t *const packed = kept(malloc(*packed_size));
    ck_assert_int_eq(compress2(packed, packed_size, rows, size, Z_BEST_SPEED), Z_OK);
    return packed;
}

static void put_chunk(FILE *file, const char *type, const void *data, size_t size)
{
    const uint32_t length = htonl((uint32_t)size);
    const uint32_t sum = htonl((uint32_t)crc32(crc32(0, (const Bytef *)type, 4), data, (uInt)size));

    fwrite(&length, 4, 1, file);
    fputs(type, file);
    fwrite(data, 1, size, file);
    fwrite(&sum, 4, 1, file);
}

/* With a comment, and its data in four chunks, of which one is empty. */
static void put_golden(picture picture, png_form form)
{
    const uint32_t sides[] = {htonl((uint32_t)picture.width), htonl((uint32_t)picture.height)};
    uint8_t header[13] = {[8] = 8, [9] = form.has_alpha ? 6 : 2}; /* depth and colour type */
    uLongf size;
    const uint8_t *const data = packed_rows(picture, form, &size);
    FILE *const file = fopen(scratch("g.png"), "wb");

    ck_assert_ptr_nonnull(file);
    memcpy(header, sides, sizeof sides);
    fputs("\x89PNG\r\n\x1A\n", file);
    put_chunk(file, "IHDR", header, sizeof header);
    put_chunk(file, "tEXt", "Title\0IDAT", 10);
    put_chunk(file, "IDAT", data, 1);
    put_chunk(file, "IDAT", data, 0);
    put_chunk(file, "IDAT", data + 1, size / 2);
    put_chunk(file, "IDAT", data + 1 + size / 2, size - 1 - size / 2);
    put_chunk(file, "IEND", "", 0);
    ck_assert_int_eq(fclose(file), 0);
}

/* Writes the scenario and its golden, and returns the last `height` rows, with black ones above if
 * there are too few. */
static picture start_golden(int height)
{
    const picture result = {
        .width = WIDTH, .height = height, .rgb = kept(calloc((size_t)height * WIDTH, 4))};

    put_scenario("bu97981kv", LIT_SCRIPT, PNG_GOLDEN);
    expect_exit(0, "$S test --update $T");
    const picture golden = read_png(scratch("g.png"));
    ck_assert_int_eq(golden.width, WIDTH);
    for (int i = 1; i <= WIDTH * min64(height, golden.height); i++) {
        result.rgb[WIDTH * height - i] = golden.rgb[WIDTH * golden.height - i];
    }
    return result;
}

/* Everywhere but in the middle of the cells. Its few levels make ties for Paeth's filter. */
static void add_noise(picture picture)
{
    uint64_t seed = 1;

    for (int i = 0; i < picture.width * picture.height; i++) {
        if (i % 10 != 5 || i / picture.width % 10 != 5) {
            picture.rgb[i] = 0xFF000000 | (random_next(&seed) & 0x87070F);
        }
    }
}

static const int filters[] = {NONE, SUB, UP, AVERAGE, PAETH, EACH_IN_TURN};

TEST_EACH(each_filter_is_read_without_the_drawing_module, COUNT_OF(filters))
{
    const picture golden = start_golden(STRIP_HEIGHT);

    add_noise(golden);
    put_golden(golden, (png_form){.filter = filters[_i]});
    ck_assert(memcmp(read_png(scratch("g.png")).rgb, golden.rgb, 4 * WIDTH * STRIP_HEIGHT) == 0);
    copy_program_alone();
    expect_exit(0, "$T/bin/segsim test $T");
    assert_has(expect_exit(1, "sed -i 's/A0 80/A0 C0/' $T/a.bus; $T/bin/segsim test $T").out,
               "now lit: SEG0.COM1\n");
}

static void expect_refusal(void)
{
    assert_has(expect_exit(2, "$S test $T").err, "g.png: this is no golden picture");
}

TEST(a_golden_with_alpha_is_read_by_the_drawing_module)
{
    put_golden(start_golden(100), (png_form){.filter = EACH_IN_TURN, .has_alpha = true});
    expect_exit(0, "$S test $T");
    copy_program_alone();
    assert_has(expect_exit(2, "$T/bin/segsim test $T").err,
               "g.png: a PNG that another program has saved needs the drawing module");
    assert_has(expect_exit(1, "sed -i 's/A0 80/A0 C0/' $T/a.bus; $S test $T").out,
               "now lit: SEG0.COM1\n");
    expect_exit(0, "truncate -s -40 $T/g.png");
    expect_refusal();
}

/* Cut in the signature, in the header, before the data and in the data; then one byte changed. */
static const char *const damages[] = {
    "truncate -s 0 g.png",   "truncate -s 7 g.png",
    "truncate -s 32 g.png",  "truncate -s 33 g.png",
    "truncate -s -20 g.png", "printf '\\377\\377' | dd of=g.png bs=1 seek=200 conv=notrunc",
};

TEST_EACH(a_damaged_golden_is_refused_until_it_is_updated, COUNT_OF(damages))
{
    start_golden(STRIP_HEIGHT);
    expect_exit(0, "cd $T; %s", damages[_i]);
    expect_refusal();
    assert_has(expect_exit(0, "$S test --update $T && $S test $T").out, "Updated");
}

TEST(a_golden_that_is_misshapen_or_painted_over_is_refused)
{
    const picture golden = start_golden(STRIP_HEIGHT);

    put_golden(golden, (png_form){.filter = FILTER_COUNT});
    expect_refusal();
    put_golden(golden, (png_form){.missing_rows = 1});
    expect_refusal();
    put_golden((picture){.width = WIDTH, .height = STRIP_HEIGHT - 1, .rgb = golden.rgb},
               (png_form){0});
    expect_refusal();
    put_golden((picture){.width = WIDTH - 1, .height = STRIP_HEIGHT, .rgb = golden.rgb},
               (png_form){0});
    expect_refusal();
    golden.rgb[5 * WIDTH + 5] = 0x808080;
    put_golden(golden, (png_form){0});
    expect_refusal();
}

/* docs/limits.md */
TEST(a_golden_is_read_at_up_to_8192_rows)
{
    put_golden(start_golden(8192), (png_form){0});
    expect_exit(0, "$S test $T && rm $T/g.png");
    put_golden(start_golden(8193), (png_form){0});
    assert_has(expect_exit(2, "$S test $T").err,
               "g.png: the picture is higher than the limit of 8192");
}
