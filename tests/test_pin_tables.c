/* A glass maker's pin table as a panel. */
#include "sim/glass/pin_table/pin_table.h"
#include "tests/support.h"

#define PINS "1-2=COM0-COM1,3-8=SEG0-SEG5"
#define SEEDS "tests/fuzz/inputs/pin-table/"

typedef struct {
    bool loaded;
    char elements[4096]; /* "7(a=0.1 ...) :=2.0 BAT=2.1": a pixel is its segment and its common */
    char said[4096];     /* the error, or the remarks with "!" before a warning */
} table_reading;

static void describe(const panel_element *element, char *text, size_t size)
{
    static const char *const marks[] = {"7(", "14(", "16(", "", ":", "."};
    const char *space = "";

    append_text(text, size, "%s%s", text[0] ? " " : "",
                element->type == ELEMENT_LABEL ? element->text.text : marks[element->type]);
    for (unsigned i = 0; i < element->pixel_count; i++) {
        if (element->pixels[i] != NO_PIXEL) {
            append_text(text, size, "%s%s=%u.%u", space,
                        element_is_digit(element) ? stroke_names[i] : "",
                        pixel_segment(element->pixels[i]), pixel_common(element->pixels[i]));
            space = " ";
        }
    }
    append_text(text, size, "%s", element_is_digit(element) ? ")" : "");
}

static table_reading *read_bytes(const char *bytes, size_t size, const char *pins)
{
    table_reading *const result = kept(calloc(1, sizeof *result));
    const part *const part = part_named("bu9795zks2");
    segsim_error error = {""};
    panel panel;

    panel_start(&panel);
    result->loaded = pin_map_parse(&panel.pins, pins, part, &error) &&
                     pin_table_read(&panel, "t.csv", bytes, size, part, &error) &&
                     pin_map_check_used(&panel.pins, &error);
    append_text(result->said, sizeof result->said, "%s", error.message);
    for (size_t i = 0; result->loaded && i < panel.remark_count; i++) {
        append_text(result->said, sizeof result->said, "%s%s\n",
                    panel.remarks[i].is_warning ? "!" : "", panel.remarks[i].message.text);
    }
    for (size_t i = 0; i < panel.count; i++) {
        describe(&panel.elements[i], result->elements, sizeof result->elements);
    }
    panel_free(&panel);
    return result;
}

static table_reading *read_table(const char *text, const char *pins)
{
    table_reading *const result = read_bytes(text, strlen(text), pins);

    ck_assert_msg(result->loaded, "%s", result->said);
    return result;
}

/* Cells with spaces between, one to a pin from SEG0 up. A tilde stands for a space in a cell. */
static table_reading *read_cells(const char *cells)
{
    char text[2048] = "PIN;COM0\n";
    char *rest = format("%s", cells);

    for (int pin = 0; rest; pin++) {
        append_text(text, sizeof text, "SEG%d;%s\n", pin, text_split(&rest, ' '));
    }
    for (char *tilde; (tilde = strchr(text, '~'));) {
        *tilde = ' ';
    }
    return read_table(text, NULL);
}

static const char *const shapes[][2] = {
    {"PIN,1,2,3,4,5,6\nCOM1,COM1,,1A,1B,1C,1D\nCOM2,,COM2,1E,1F,1G,BAT\n", PINS},
    {"Glass;4\r\n\r\nPin;COM 1;COM 2\r\n1;COM1;-\r\n2;/;COM2\r\n3;1a;1e\r\n4;1b;1f\r\n5;1c;1g\r\n"
     "6;1d;BAT\r\n\r\nNote: 3 V, 1/2 duty\r\n",
     PINS},
    {"\xEF\xBB\xBF\t3\t4\t5\t6\rBP1\tA1\tB1\tC1\tD1\rBP2\tE1\tF1\tG1\tBAT\r", PINS},
    {"PIN,1,2,3,4,5,6\nC1,C1,,A1,B1,C1,D1\nC2,,C2,E1,F1,G1,BAT\n", PINS},
    {"COM,1,2,3,4\nCOM1,COM,,1A,1B\nCOM2,,COM,1E,1F\n\nCOM,5,6\nCOM1,1C,1D\nCOM2,1G,BAT\n", PINS},
    {"PIN,COM1,COM2,,PIN,COM1,COM2\n1,COM1,,,4,1B,1F\n2,,COM2,,5,1C,1G\n3,1A,1E,,6,1D,BAT\n", PINS},
    {"PIN,COM1,COM2\n3,1A,1E\n4,1B,1F\nPIN,COM2,COM1\n5,1G,1C\n6,BAT,1D\n", PINS},
    {"1,2,3,4,5,6\nCOM1,,1A,1B,1C,1D\n,COM2,1E,1F,1G,BAT\n", PINS},
    {"# Glass\n\n| Pin | 3 | 4 | 5 | 6 |\n|:--|:-:|---|---|---|\n| **COM1** | 1A | 1B | 1C | 1D |\n"
     "| **COM2** | 1E | 1F | 1G | BAT |\n",
     PINS},
    {"1 digit glass\nPIN NO  1     2     3   4   5   6\nCOM 1   COM1        1A  1B  1C  1D\n"
     "COM 2         COM2  1E  1F  1G  BAT\n",
     PINS},
    {"PIN 3 4 5 6\nCOMA 1A 1B 1C 1D\nCOMB 1E 1F 1G BAT\n", PINS},
    {",SEG0,SEG1,SEG2,SEG3\nCOM1,1E,1F,1G,BAT\nCOM0,1A,1B,1C,1D\n", NULL},
    {"PIN,7,8,9,10\nName,SEG0,SEG1,SEG2,SEG3\nCOM0,1A,1B,1C,1D\nCOM1,1E,1F,1G,BAT\n", NULL},
    {",COM1,COM0,SEG0,SEG1,SEG2,SEG3\nCOM1,COM1,,1E,1F,1G,BAT\nCOM2,,COM2,1A,1B,1C,1D\n", NULL},
    {"PIN,3,4,5,6\nCOM1,1E,1F,1G,BAT\nCOM2,1A,1B,1C,1D\n", "COM1-COM2=COM1-COM0,3-6=SEG0-SEG3"},
    {"PIN,1,2,3,4,5,6,9\nCOM1,COM1,,1E,1F,1G,BAT,COM1\nCOM2,,COM2,1A,1B,1C,1D,\n",
     "9=COM1,2=COM0,3-6=SEG0-SEG3"},
};

TEST_EACH(every_shape_of_table_gives_the_same_panel, COUNT_OF(shapes))
{
    const table_reading *const result = read_table(shapes[_i][0], shapes[_i][1]);

    ck_assert_str_eq(result->elements, "7(a=0.0 b=1.0 c=2.0 d=3.0 e=0.1 f=1.1 g=2.1) BAT=3.1");
    assert_has(result->said, "the field main has 1 7-segment digit\nt.csv: 1 icon: BAT\n");
    assert_lacks(result->said, "left out");
}

TEST(other_encodings_are_read)
{
    const char narrow[] = ",SEG0,SEG1\nCOM0,\xB0"
                          "C,\x96\n";
    char wide[2 * sizeof narrow] = "\xFF\xFE";

    for (size_t i = 0; i + 3 < sizeof narrow; i++) {
        wide[2 + 2 * i] = narrow[i];
    }
    ck_assert_str_eq(read_table(narrow, NULL)->elements, "°C=0.0");
    ck_assert_str_eq(read_bytes(wide, sizeof wide - 4, NULL)->elements, "°C=0.0");
}

TEST(static_glass_has_one_common)
{
    ck_assert_str_eq(read_table(slurp(SEEDS "seed-static"), "1=COM0,5-11=SEG0-SEG6")->elements,
                     "7(a=0.0 b=1.0 c=2.0 d=3.0 e=4.0 f=5.0 g=6.0)");
}

TEST(commons_that_are_taken_in_order_are_named)
{
    assert_has(read_table(",SEG0,SEG1\nCOM1,1A,1B\nCOM2,1C,1D\n", NULL)->said,
               "!t.csv: the commons are taken in order, unless --pins names them: COM1=COM0, "
               "COM2=COM1");
    assert_lacks(read_table(shapes[0][0], PINS)->said, "!");
}

/* The cells, their elements, and something that is said, or NULL if there must be no warning. */
static const char *const spellings[][3] = {
    {"1B 1C 1D.P", "7(b=0.0 c=1.0 dp=2.0)", NULL},
    {"1-A 1_b 1~C 1.D D1E", "7(a=0.0 b=1.0 c=2.0 d=3.0 e=4.0)"},
    {"1BC 2B/2C 3B,C 4ADEG 4B", "7(b=0.0 c=0.0) 7(b=1.0 c=1.0) 7(b=2.0 c=2.0) "
                                "7(a=3.0 b=4.0 d=3.0 e=3.0 g=3.0)"},
    {"10BC 9BC", "7(b=1.0 c=1.0) 7(b=0.0 c=0.0)"},
    {"1BC/T1 km/h", "7(b=0.0 c=0.0) T1=0.0 km/h=1.0"},
    {"1BC - -- / NC n/c — – +", "7(b=0.0 c=0.0) +=8.0"},
    {"1BC 1DP 2BC DP2 3BC P3 4BC 4P", "7(b=0.0 c=0.0 dp=1.0) 7(b=2.0 c=2.0 dp=3.0) "
                                      "7(b=4.0 c=4.0 dp=5.0) 7(b=6.0 c=6.0 dp=7.0)"},
    {"1BC 1H", "7(b=0.0 c=0.0 dp=1.0)", "'1H' after digit 1"},
    {"1BC DP1 P1", "7(b=0.0 c=0.0 dp=1.0) P1=2.0", "may be parts of digits: P1"},
    {"1BC DP0", ".=1.0 7(b=0.0 c=0.0)", "'DP0' where digit 0 would be"},
    {"1BC 2BC 1COL", "7(b=0.0 c=0.0) :=2.0 7(b=1.0 c=1.0)"},
    {"1BC 2BC :", "7(b=0.0 c=0.0) :=2.0 7(b=1.0 c=1.0)", "a guess: ':' after digit 1"},
    {"1BC 2BC 3BC 4BC COL1", "7(b=0.0 c=0.0) 7(b=1.0 c=1.0) :=4.0 7(b=2.0 c=2.0) 7(b=3.0 c=3.0)",
     "a guess: 'COL1' after digit 2"},
    {"2BC C1 F1 24H", "7(b=0.0 c=0.0) C1=1.0 F1=2.0 24H=3.0"},
    {"A1 B1 C1 D1 S1 T1 K1 M1 H1", "7(a=0.0 b=1.0 c=2.0 d=3.0) S1=4.0 T1=5.0 K1=6.0 M1=7.0 H1=8.0"},
    {"1BC B1 5A", "7(b=0.0 c=0.0) B1=1.0 5A=2.0", "may be parts of digits: 5A"},
    {"1BC F1", "7(b=0.0 c=0.0 f=1.0)", "a guess: F1 as a segment of digit 1"},
    {"1AB 1G1 1G2 1H 1J 1K 1L 1M 1N",
     "14(a=0.0 b=0.0 g1=1.0 g2=2.0 h=3.0 j=4.0 k=5.0 l=6.0 m=7.0 n=8.0)", "HJK above"},
    {"1AB 1G 1K 1H 1I 1J 1N 1M 1L",
     "14(a=0.0 b=0.0 g1=1.0 g2=2.0 h=3.0 j=4.0 k=5.0 l=6.0 m=7.0 n=8.0)", "GK across"},
    {"1AB 1G 1M 1H 1J 1K 1Q 1P 1N",
     "14(a=0.0 b=0.0 g1=1.0 g2=2.0 h=3.0 j=4.0 k=5.0 l=6.0 m=7.0 n=8.0)", "QPN below"},
    {"1BC 1G1 1G2 1H 1I 1J 1K 1L 1M 1A1 1A2 1D",
     "16(b=0.0 c=0.0 g1=1.0 g2=2.0 h=3.0 j=4.0 k=5.0 l=6.0 m=7.0 n=8.0 a1=9.0 a2=10.0 d1=11.0 "
     "d2=11.0)",
     "KLM below"},
    {"1A 1B 1C 1D 1E 1F 1G 1H 1K 1M 1N 1P 1R 1S 1T 1U",
     "16(b=2.0 c=3.0 e=6.0 f=7.0 g1=15.0 g2=11.0 h=8.0 j=9.0 k=10.0 l=14.0 m=13.0 n=12.0 a1=0.0 "
     "a2=1.0 d1=5.0 d2=4.0)",
     "ABCDEFGH round the rim"},
};

TEST_EACH(cells_are_read_in_the_light_of_the_whole_table, COUNT_OF(spellings))
{
    const table_reading *const result = read_cells(spellings[_i][0]);

    ck_assert_str_eq(result->elements, spellings[_i][1]);
    if (spellings[_i][2]) {
        assert_has(result->said, spellings[_i][2]);
    } else {
        assert_lacks(result->said, "!");
    }
}

TEST(a_shared_pin_places_a_colon_and_questions_a_point)
{
    const table_reading *const result =
        read_table(",SEG0,SEG1,SEG2\nCOM0,1BC,2EF,3BC\nCOM1,,COL,P1\n", NULL);

    assert_has(result->elements, "dp=2.1) :=1.1 7(e=1.0");
    assert_has(result->said, "1 colon; 'COL' after digit 1");
    assert_has(result->said, "'P1' after digit 1 though on a pin of digit 3");
}

TEST(a_row_that_has_lost_a_cell_is_questioned)
{
    const char *const rows =
        ",SEG0,SEG1,SEG2,SEG3\nCOM0,1F,1A,2F,2A\nCOM1,1G,1B,2G,2B\nCOM2,1E,1C,2E,2C\n";

    assert_has(read_table(format("%sCOM3,1D,2D,BAT\n", rows), NULL)->said,
               "!t.csv: check that no cell was left out: '2D' on line 5 is on a pin of digit 1");
    assert_lacks(read_table(format("%sCOM3,1D,,2D,BAT\n", rows), NULL)->said, "!");
}

static const char *const faults[][3] = {
    {"PIN,3,4\nCOM1,\"1A,1B\nCOM2,1C,1D\n", PINS, "t.csv:2: a cell has no closing quote"},
    {"", NULL, "t.csv: found no pin table"},
    {"PK\3\4", NULL, "save its pin table as CSV"},
    {"PIN,1,2,3,4,6\nCOM1,COM1,,1A,1B,1C\nCOM2,,COM2,1E,1F,1G\n", NULL,
     "--pins 1-2=COM0-COM1,3-4=SEG0-SEG1,6=SEG2"},
    {"PIN,3,9\nCOM1,1A,1B\n", "3=SEG0", "t.csv:2: say with --pins where pin 9 is"},
    {"PIN,3,4\nCOM1,1A,1B\n", "3=COM0,4=SEG0", "t.csv:2: pin 3 carries '1A', but is on COM0"},
    {"PIN,1,3,4\nCOM1,COM1,1A,1B\n", "1=SEG9,3-4=SEG0-SEG1", "a common, but its pin is on SEG9"},
    {"PIN,1,2,3\nCOM1,COM1,,1A\nCOM2,,COM2,1B\n", "1=COM0,3=SEG0", "where the glass's COM2 is"},
    {"PIN,1,2,3\nCOM1,COM1,,1A\nCOM2,,COM2,1B\n", "1=COM0,2=COM0,3=SEG0", "both on COM0"},
    {"PIN,1,3\nCOM1,COM2,1A\n", PINS, "t.csv:2: pin 1 is marked COM2, but in line with COM1"},
    {"PIN,3,4\nCOM1,1A,1B\nCOM2,1C,1A\n", PINS, "t.csv:3: '1A' on pin 4 names the same segment"},
    {"PIN,3,3\nCOM1,1A,1B\n", "3=SEG0", "t.csv:2: '1B' on pin 3 is a second cell for SEG0.COM0"},
    {"PIN,3,4\nCOM1,1A,1B,1C\n", PINS, "t.csv:2: '1C' looks like a segment"},
    {"PIN,3,4\nCOM1,1A,1B\nCMO2,1C,1D\n", PINS, "t.csv:3: '1C' looks like a segment"},
    {"PIN COM1\n3 1A\n4 1B\nx5 1C\n", PINS, "t.csv:4: '1C' looks like a segment"},
    {",S5,S6\nCOM1,1A,1B\n", NULL, "bu9795zks2 has SEG0-SEG34"},
    {",3,4\nCOM1,a\nCOM2,b\nCOM3,c\nCOM4,d\nCOM5,e\n", PINS, "t.csv:6: COM5 is one common more"},
};

TEST_EACH(a_bad_table_is_refused_with_its_cause, COUNT_OF(faults))
{
    const table_reading *const result =
        read_bytes(faults[_i][0], strlen(faults[_i][0]), faults[_i][1]);

    ck_assert_msg(!result->loaded, "%s", result->said);
    assert_has(result->said, faults[_i][2]);
}

TEST(icons_that_no_heading_covers_are_named)
{
    assert_has(read_table(",SEG0,SEG1\nCOM0,1A,1B,BAT\n", NULL)->said, "'BAT' on line 2");
    assert_has(read_table(",SEG0,SEG1\nCOM0,1A,1B\nCMO1,BAT,MEM\n", NULL)->said, "'MEM' on line 3");
    assert_has(read_table(",COM0\nSEG0,1A\nSEG1,1B\nSGE2,BAT\n", NULL)->said, "'BAT' on line 4");
}

TEST(the_program_tells_a_table_by_its_content)
{
    put("glass.pins", ",SEG0,SEG1\nCOM0,1BC,BAT\n");
    put("on.bus", "EA\nC8\n00 F0\nwait 100ms\n");
    const outcome run =
        expect_exit(0, "$S run --chip bu9795zks2 --panel $T/glass.pins --json $T/on.bus");

    ck_assert_str_eq(text_at(parse(run.out), "text/main"), "1");
    assert_has(run.err, "glass.pins: 1 icon: BAT");
}
