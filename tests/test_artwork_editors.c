/* Artwork as editors save it. Each drawing is 120 by 90, so a unit is ten pixels of the PNG. An
 * '@' stands for a segment's number. */
#include "tests/picture.h"

#define ROOT "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 120 90'>\n"
#define PAPER "<rect width='120' height='90' fill='#fff'/>"
#define SVG(shapes) ROOT PAPER shapes "</svg>"
#define PLACE " x='50' y='20' width='10' height='10'"
#define NAMED(names) "<rect " names PLACE "/>"
#define PIXEL NAMED("id='SEG@.COM0'")
#define OTHER "<rect id='SEG5.COM1' width='5' height='5'/>"
#define RUN "$S run --chip bu97981kv --png $T/a.png $T/a.bus "

static const box square = {500, 200, 100, 100};
static const box whole = {0, 0, 1200, 900};

static const char *put_drawing(const char *file, const char *text, char segment)
{
    char *const copy = format("%s", text);

    for (char *at = strchr(copy, '@'); at; at = strchr(at, '@')) {
        *at = segment;
    }
    put("a.bus", "92 83 04 A0 80\n88 01 9A 01\n81 08\nwait 1s\n"); /* SEG4.COM0 and GPO1 */
    return put(file, copy);
}

/* The square is dark as SEG4, which is lit, and faint as SEG5. Returns the lit picture. */
static picture check_square_is_bound(const char *file, const char *text, const char *options,
                                     int squares)
{
    expect_exit(0, RUN "%s --panel %s", options, put_drawing(file, text, '5'));
    picture png = read_png(scratch("a.png"));
    ck_assert_int_eq(count_darker(png, whole, 230), 0);
    ck_assert_int_eq(count_darker(png, square, 250), 10000);

    assert_lacks(expect_exit(0, RUN "%s --panel %s", options, put_drawing(file, text, '4')).err,
                 "warning");
    png = read_png(scratch("a.png"));
    ck_assert_int_eq(count_darker(png, square, 30), 10000);
    ck_assert_int_eq(count_darker(png, whole, 30), 10000 * squares);
    return png;
}

#define LARGE "<rect id='SEG@.COM0' width='120' height='90'/>"
#define RED_STOP "<stop stop-color='#c00'/>"

static const char *const drawings[] = {
    SVG("<symbol id='s'>" PIXEL OTHER "</symbol><use href='#s'/>"),
    SVG("<symbol id='SEG@.COM0' viewBox='0 0 1 1'><rect width='1' height='1'/></symbol>"
        "<use href='#SEG@.COM0'" PLACE "/>"),
    SVG("<defs><g id='a' transform='translate(-30)'>" PIXEL OTHER "</g><g id='b'><use href='#a' "
        "x='10'/></g></defs><g fill='none'><use xlink:href='#b' x='20' fill='#000'/></g>"
        "<style>#a{transform:none}#a>rect+rect{transform:translate(60px,0)}</style>"),
    SVG("<rect id='SEG5.COM1' width='10' height='10'/><use id='SEG@.COM0' href='#SEG5.COM1' "
        "x='50' y='20'/>"),
    SVG("<switch><foreignObject requiredExtensions='x'/><g i:extraneous='self'>" PIXEL OTHER
        "</g><rect width='120' height='90'/></switch>"),
    SVG("<a href='x'><svg viewBox='0 0 1 1'" PLACE ">" LARGE "</svg></a>"),
    SVG("<defs>" NAMED("id='r'") "</defs><clipPath id='c'><use href='#r'/></clipPath>"
                                 "<g clip-path='url(#c)'>" LARGE "</g>"),
    SVG("<style>.n,.m{mask:url(\"#m\")}</style><g class='x m'>" LARGE
        "</g><mask id='m'>" NAMED("fill='#fff'") "</mask>"),
    SVG("<style>svg>g>rect{fill:url(#b)}</style><linearGradient id='a'>" RED_STOP
        "</linearGradient><linearGradient id='b' href='#a'/><g fill='none'>" PIXEL "</g>"),
    SVG("<style>g :nth-child(2){fill:#000}</style><g fill='none'><path/>" PIXEL "</g>"),
    SVG("<style>#p+rect:nth-child(2){fill:#000}</style><symbol id='s' fill='none'><rect id='p' "
        "width='9' height='9' fill='#fff'/>" PIXEL "</symbol><use href='#s'/>"),
    SVG("<style>rect:last-child{fill:#000}</style>" NAMED("data-name='SEG@.COM0' fill='none'")),
    SVG("<style>#p+rect{fill:#000}</style><g fill='none'><path id='p'/>" PIXEL "</g>"),
    SVG("<style>#SEG@\\.COM0{fill:#000;display:inline!important}</style><g fill='none'>" PIXEL
        "</g>"),
    SVG(NAMED("id='SEG@_x2E_COM0'")),
    SVG(NAMED("id='SEG@_x2E_COM0_1_'")),
    SVG(NAMED("id='SEG@.COM0_2'")),
    SVG(NAMED("id='SEG@.COM0-3-7'")),
    SVG(NAMED("id='SEG@_COM0' data-name='SEG@.COM0'")),
    SVG(NAMED("id='SEG@-COM01' serif:id='SEG@.COM0'")),
    SVG("<sodipodi:namedview/>" NAMED("inkscape:label='SEG@.COM0'")),
    "<!DOCTYPE svg PUBLIC '-//W3C//DTD SVG 1.1//EN' 'svg11.dtd' [<!ENTITY ns "
    "'http://www.w3.org/2000/svg'><!ENTITY name 'SEG@.COM0'><!ENTITY shape \"<rect "
    "id='&name;'" PLACE "/>\">]><svg xmlns='&ns;' viewBox='0 0 120 90'>" PAPER "&shape;</svg>",
};

TEST_EACH(a_pixel_is_bound_however_it_was_saved, COUNT_OF(drawings))
{
    check_square_is_bound("a.svg", drawings[_i], "", 1);
}

TEST(every_copy_of_a_pixel_is_bound)
{
    check_square_is_bound("a.svg",
                          SVG("<g id='g'>" PIXEL "</g><use href='#g' x='20'/><use "
                              "href='#SEG@.COM0' x='40'/>"),
                          "", 3);
}

TEST(a_gzipped_drawing_is_read_unless_it_is_cut_short)
{
    put_drawing("plain", SVG(PIXEL), '4');
    put("a.json", "{\"format\": 1, \"artwork\": \"a.svgz\", \"elements\": []}");
    expect_exit(0, "gzip <$T/plain >$T/a.svgz && " RUN "--panel $T/a.json");
    ck_assert_int_eq(count_darker(read_png(scratch("a.png")), whole, 30), 10000);
    assert_has(expect_exit(2, "truncate -s 60 $T/a.svgz && " RUN "--panel $T/a.json").err,
               "gzip file is damaged");
}

TEST(no_outside_entity_or_dtd_is_loaded)
{
    const char *const shape = put("shape.xml", OTHER);
    const char *const dtd = put("a.dtd", "<!ENTITY e \"" OTHER "\">");
    const char *const doctypes[] = {format("[<!ENTITY e SYSTEM '%s'>]", shape),
                                    format("SYSTEM '%s'", dtd),
                                    format("[<!ENTITY %% p SYSTEM '%s'>%%p;]", dtd)};

    for (size_t i = 0; i < COUNT_OF(doctypes); i++) {
        put_drawing("a.svg", format("<!DOCTYPE svg %s>" SVG(PIXEL "&e;"), doctypes[i]), '4');
        assert_has(expect_exit(2, RUN "--panel $T/a.svg").err, "'e' not defined");
    }
}

static const struct {
    const char *svg, *message;
} warnings[] = {
    {SVG(OTHER "<g display='none'>" PIXEL "</g>"), "a.svg:2: SEG4.COM0 draws nothing"},
    {SVG(OTHER NAMED("id='SEG4.COM0' fill='none'")), "SEG4.COM0 draws nothing"},
    {SVG(OTHER NAMED("id='GPO1' fill-opacity='0'")), "GPO1 draws nothing"},
    {SVG(OTHER "<g transform='translate(200)'>" PIXEL "</g>"), "SEG4.COM0 draws nothing"},
    {SVG("<switch>" OTHER PIXEL "</switch>"), "SEG4.COM0 draws nothing"},
    {SVG(OTHER "<symbol>" PIXEL "</symbol>"), "SEG4.COM0 is not bound"},
    {SVG(OTHER "<clipPath>" PIXEL "</clipPath>"), "<rect> in a <clipPath>"},
    {SVG(OTHER "<text><tspan id='SEG4.COM0'>a</tspan></text>"), "SEG4.COM0 is not bound"},
    {SVG(OTHER NAMED("id='SEG99_x2E_COM0'")), "\"SEG99.COM0\" is no pixel"},
    {SVG(OTHER "<symbol id='s'>" NAMED("id='SEG4_COM0'") "</symbol><use href='#s'/>"),
     "\"SEG4_COM0\" is no pixel"},
    {SVG("<g id='SEG5.COM1'>" NAMED("data-name='SEG4.COM0'") "</g>"), "group that is SEG5.COM1"},
};

TEST_EACH(a_pixel_that_cannot_show_is_named, COUNT_OF(warnings))
{
    assert_has(expect_exit(0, RUN "--panel %s", put_drawing("a.svg", warnings[_i].svg, '4')).err,
               warnings[_i].message);
}

TEST(many_warnings_share_a_line_and_a_circle_of_uses_ends)
{
    const char *const svg = format(SVG("<g id='g'>" OTHER "<use href='#g'/></g>%s<g id='GPO1'/>"),
                                   repeated("<g id='SEG4.COM0'/>", 40));

    assert_has(expect_exit(0, RUN "--panel %s", put_drawing("a.svg", svg, '4')).err, " GPO1\n");
}

TEST(the_drawing_with_pixels_is_taken_from_a_page)
{
    check_square_is_bound(
        "a.html",
        "<!DOCTYPE html><style>.ink{fill:#000}</style><p>&nbsp;<svg viewBox='0 0 1 1'><g/><g/><g/>"
        "<g/><g/><g/><g/></svg><br><script>'<svg>'</script><svg viewBox='0 0 120 90' :x=1 "
        "xmlns:xlink='http://www.w3.org/1999/xlink' hidden><!-- a -- b -->" PAPER
        "<defs>" NAMED("id=r ") "</defs><clipPath id=c><use xlink:href='#r'/></clipPath><rect "
                                "class=ink fill=none clip-path='url(#c)' width=120 "
                                "height='90'><title>SEG@.COM0</title>"
                                "</rect></svg>",
        "", 1);
    assert_has(expect_exit(2, RUN "--panel %s", put("a.html", "<img src=a.svg>")).err, "no <svg>");
    assert_has(
        expect_exit(0, RUN "--panel %s", put_drawing("a.htm", SVG(PIXEL) SVG(OTHER), '4')).err,
        "2 drawings have pixels");
}

static const struct {
    const char *svg, *options;
} renamings[] = {
    {SVG(NAMED("id='@_0'")), "--names '{seg}_{com}'"},
    {SVG(NAMED("id='_x3@__0_1_'")), "--names '{seg}_{com}'"},
    {SVG("<rect" PLACE "><title>7.@.0</title></rect>"), "--names '{*}.{seg}.{com}'"},
    {SVG(NAMED("id='c1s1.@'")), "--names 'c{com-1}s{seg*16-16}.{seg}'"},
    {SVG(NAMED("id='1@.1'")), "--pins 1=COM0,14-15=SEG4-SEG5"},
    {SVG(NAMED("data-seg='1@' data-com='1'")), "--pins 1=COM0,14-15=SEG4-SEG5"},
    {SVG(NAMED("id='1@_1'")), "--pins 1=COM0,14-15=SEG4-SEG5 --names '{seg}_{com}'"},
    {SVG(NAMED("data-seg='1@' data-com='1'")), "--pins S14-S15=SEG4-SEG5"},
};

TEST_EACH(names_and_pins_say_which_pixel_a_shape_is, COUNT_OF(renamings))
{
    check_square_is_bound("a.svg", renamings[_i].svg, renamings[_i].options, 1);
}

TEST(a_drawing_moves_to_a_part_that_counts_from_one)
{
    put("a.svg", SVG(NAMED("data-seg='0' data-com='0'") "<rect id='SEG1.COM0' width='5' "
                                                        "height='5'/>"));
    expect_exit(0, "printf 'frame SC=0 BU=0 S7=1000\\nwait 1s\\n' | $S run --chip bu91510kv "
                   "--panel $T/a.svg --pins SEG0-SEG1=S7-S8 --png $T/a.png -");
    ck_assert_int_eq(count_darker(read_png(scratch("a.png")), square, 30), 10000);
    ck_assert_int_eq(count_darker(read_png(scratch("a.png")), whole, 30), 10000);
}

TEST(pins_rename_an_led)
{
    put_drawing("a.svg", SVG(NAMED("id='LAMP' fill='#f00'")), '4');
    expect_exit(0, RUN "--panel $T/a.svg --pins LAMP=GPO1");
    ck_assert_int_eq(count_color(read_png(scratch("a.png")), square, 0xFF0000), 10000);
    expect_exit(0, RUN "--panel $T/a.svg --pins LAMP=GPO2");
    ck_assert_int_eq(count_color(read_png(scratch("a.png")), square, 0xFF0000), 0);
}

static const struct {
    const char *options;
    int status;
    const char *message;
} patterns[] = {
    {"", 2, "try --names '{seg*16}.{seg}.{com}'"},
    {"--names '{seg}_{com}'", 2, "no shape is a pixel by this --names"},
    {"--names '0.{seg}.{com}'", 0, "\"1.4.0\" does not match --names"},
    {"--names '{seg*100}.{seg}.{com}'", 2, "\"1.4.0\" by --names: \"SEG104.COM0\" is no pixel"},
    {"--names '{seg}'", 2, "needs {seg} and {com}"},
    {"--names '{seg}{com}'", 2, "nothing parts the numbers"},
    {"--names '{seg/2}.{com}'", 2, "at '{seg/2}.{com}'"},
};

TEST_EACH(a_missing_or_wrong_pattern_is_explained, COUNT_OF(patterns))
{
    put_drawing("a.svg", SVG(NAMED("id='0.4.0'") NAMED("id='1.4.0'")), '4');
    assert_has(
        expect_exit(patterns[_i].status, RUN "--panel $T/a.svg %s", patterns[_i].options).err,
        patterns[_i].message);
}
