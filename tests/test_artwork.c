/* Users' SVG drawings. Each is 120 by 90, so a unit is ten pixels of the PNG. */
#include "frontend/draw/drawing.h"
#include "tests/picture.h"

#define OPEN                                                                                  \
    "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' "     \
    "xmlns:inkscape='http://www.inkscape.org/namespaces/inkscape' width='12cm' height='9cm' " \
    "viewBox='0 0 120 90'>\n<rect width='120' height='90' fill='#fff'/>\n"
#define SQUARE "width='10' height='10'"
#define RUN "$S run --chip bu97981kv --png $T/a.png $T/a.bus --panel "

static picture draw(const char *shapes)
{
    put("a.svg", format(OPEN "%s</svg>", shapes));
    put("a.bus", "92 83 04 A0 80\n88 01 9A 01\n81 08\nwait 1s\n"); /* SEG4.COM0 and GPO1 */
    expect_exit(0, RUN "$T/a.svg");
    return read_png(scratch("a.png"));
}

static const char *const bindings[] = {
    "<rect id='%s' x='50' y='20' " SQUARE "/>",
    "<rect id='SEG9.COM1' inkscape:label='%s' x='50' y='20' " SQUARE "/>",
    "<rect x='50' y='20' " SQUARE "><title> %s </title></rect>",
    "<rect data-seg='%.4s' data-com='0' x='50' y='20' " SQUARE "/>",
    "<g transform='translate(40)'><g id='%s' transform='scale(2)'><rect x='5' y='10' width='5' "
    "height='5'/></g></g>",
    "<defs><rect id='s' " SQUARE "/></defs><use id='%s' xlink:href='#s' x='50' y='20'/>",
    "<g opacity='0.2'><rect id='%s' x='50' y='20' " SQUARE "/></g>",
    "<style>.a{display:inline;fill:#000}</style><rect class='a' fill='#fff' id='%s' x='50' "
    "y='20' " SQUARE "/>",
};

TEST_EACH(a_shape_is_bound_by_id_label_title_or_data, COUNT_OF(bindings))
{
    const box square = {500, 200, 100, 100};
    const box whole = {0, 0, 1200, 900};
    const char *const slot = strchr(bindings[_i], '%');
    const int length = slot[1] == 's' ? 9 : 4;
    const char *const names[] = {"SEG4.COM0", "SEG5.COM0", "SEG6.COM0"};
    picture pictures[3];

    for (int i = 0; i < 3; i++) {
        pictures[i] = draw(format("%.*s%.*s%s", (int)(slot - bindings[_i]), bindings[_i], length,
                                  names[i], strchr(slot, 's') + 1));
    }
    ck_assert_int_eq(count_darker(pictures[0], square, 30), 10000);
    ck_assert_int_eq(count_darker(pictures[0], whole, 30), 10000);
    ck_assert_int_eq(count_darker(pictures[1], whole, 230), 0);
    ck_assert_int_eq(count_darker(pictures[1], square, 250), 10000); /* faint */
    ck_assert_int_gt(count_magenta(pictures[2], square), 1000);
}

TEST(several_shapes_share_a_pixel_and_keep_their_colours)
{
    const picture png = draw("<rect id='SEG4.COM0' " SQUARE
                             "/><rect id='SEG4.COM0' x='20' fill='#00ff00' " SQUARE "/>"
                             "<rect id='GPO1' x='40' fill='#ff0000' " SQUARE
                             "/><rect id='GPO2' x='60' fill='#00ff00' " SQUARE "/>"
                             "<rect id='gpo3' x='80' fill='#0000ff' " SQUARE "/>");

    ck_assert_int_lt(green(png, 50, 50), 30);
    ck_assert(green(png, 250, 50) > 240 && bits(png.rgb[50 * png.width + 250], 23, 16) < 30);
    ck_assert_int_eq(count_color(png, (box){400, 0, 100, 100}, 0xFF0000), 10000);
    ck_assert_int_lt(green(png, 650, 50), 80);
    ck_assert_int_eq(count_color(png, (box){800, 0, 100, 100}, 0x0000FF), 10000); /* background */
}

TEST(a_json_panel_adds_text_and_named_leds_to_artwork)
{
    const cJSON *const json =
        parse(expect_exit(0, "$S run --json --strict --png $T/a.png --chip bu97981kv --panel "
                             "examples/artwork/kettle.json examples/artwork/kettle.bus")
                  .out);

    ck_assert_str_eq(text_at(json, "text/degrees"), "95");
    ck_assert_int_gt(count_color(read_png(scratch("a.png")), (box){1000, 0, 200, 525}, 0xFF5A36),
                     5000);
}

TEST(a_key_of_the_artwork_is_found_under_the_pointer)
{
    drawing drawing;
    segsim_error error;
    const chip_status status = {0};
    const double shade[MAX_PIXELS] = {0};
    cairo_surface_t *const surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 120, 90);
    cairo_t *const cr = cairo_create(surface);

    panel panel;
    glass_design design = {.part = part_named("bu97601fv"), .panel = &panel};

    panel_start(&panel);
    panel.artwork_path = format(
        "%s", put("a.svg", OPEN
                  "<g id='KEY7'><rect x='30' width='40' height='20'/><rect id='P1' x='30' " SQUARE
                  "/></g></svg>"));
    design.artwork = kept(artwork_read(&panel, design.part, &error));
    kept(panel.elements);
    ck_assert(drawing_start(&drawing, &design, &error));
    drawing_draw(&drawing, cr, (box){0, 0, 120, 90},
                 &(drawing_state){.status = &status, .shade = shade});
    ck_assert(drawing_piece_at(&drawing, 60, 10)->kind == PIECE_KEY &&
              drawing_piece_at(&drawing, 60, 10)->id == 6);
    ck_assert_int_eq(drawing_piece_at(&drawing, 35, 5)->kind, PIECE_LED);
    ck_assert_ptr_null(drawing_piece_at(&drawing, 60, 30));
    drawing_free(&drawing);
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
}

TEST(artwork_loads_no_outside_file)
{
    const char *const black =
        put("black.svg", "<svg xmlns='http://www.w3.org/2000/svg' width='120' height='90'><rect "
                         "id='r' width='120' height='90'/></svg>");
    const char *const part =
        put("part.xml", "<rect xmlns='http://www.w3.org/2000/svg' width='120' height='90'/>");

    draw("<rect id='SEG5.COM0' " SQUARE "/>");
    put("dark.css", "rect { fill: #000 !important; }");
    put("a.svg",
        format(
            "<?xml-stylesheet type='text/css' href='dark.css'?><!DOCTYPE svg [<!ENTITY e SYSTEM "
            "'%s'>]>" OPEN "<style>@import url('file://%s');</style><rect id='SEG5.COM0' " SQUARE
            "/>"
            "<image xlink:href='black.svg' width='120' height='90'/><image xlink:href='file://%s' "
            "width='120' height='90'/>"
            "<use xlink:href='black.svg#r'/><xi:include xmlns:xi='http://www.w3.org/2001/XInclude' "
            "href='part.xml'><xi:fallback/></xi:include></svg>",
            part, scratch("dark.css"), black));
    expect_exit(0, "cd $T && " RUN "a.svg");
    ck_assert_int_eq(count_darker(read_png(scratch("a.png")), (box){0, 0, 1200, 900}, 200), 0);
    assert_has(expect_exit(2, "sed -i 's|</svg>|\\&e;&|' $T/a.svg && " RUN "$T/a.svg").err,
               "a.svg");
}

static const struct {
    const char *svg, *message;
} mistakes[] = {
    {.svg = OPEN "<rect id='SEG49.COM0'/></svg>", .message = "a.svg:3: \"SEG49.COM0\" is no pixel"},
    {.svg = OPEN "\n<rect data-seg='4'/></svg>", .message = "a.svg:4: data-seg and data-com"},
    {.svg = OPEN "<g id='SEG4.COM0'>\n<rect id='SEG4.COM1'/></g></svg>",
     .message = "a.svg:4: this shape lies in a group"},
    {.svg = OPEN "<rect id='SEG4_COM0'/></svg>", .message = "\"SEG4_COM0\" is no pixel"},
    {.svg = OPEN "<rect id='COM0.SEG4'/></svg>", .message = "\"COM0.SEG4\" is no pixel"},
    {.svg = OPEN "</svg>", .message = "a.svg:1: no shape is a pixel"},
    {.svg = OPEN "<g></svg>", .message = "a.svg:3: not valid SVG"},
    {.svg = "<html/>", .message = "a.svg:1: this is XML, but not SVG"},
    {.svg = "<svg xmlns='http://www.w3.org/2000/svg'><rect id='SEG4.COM0'/></svg>",
     .message = "give it a viewBox"},
    {.svg = "", .message = "a.svg:1: not valid SVG"},
};

TEST_EACH(bad_artwork_is_named_with_its_line, COUNT_OF(mistakes))
{
    put("a.bus", "92\n");
    put("a.svg", mistakes[_i].svg);
    assert_has(expect_exit(2, RUN "$T/a.svg").err, mistakes[_i].message);
}
