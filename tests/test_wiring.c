/* Which channel goes to which pin, where names mislead or a line is dead. */
#include "tests/captures.h"

#define RUN "$S run --chip bu9795zks2 "

/* A VCD of the sample bus. In `variables`, the identifiers s, c and d are its select, clock and
 * data. h stays high, l stays low, and u rises once at the start. */
static const char *bus_vcd(const char *variables)
{
    const uint8_t *const samples = bus_samples();
    char *text = format("$timescale 1us $end %s $enddefinitions $end\n", variables);

    for (int i = 0; i < SAMPLES; i++) {
        const int levels[] = {
            bit(samples[i], 0), bit(samples[i], 1), bit(samples[i], 2), 1, 0, i > 0};
        text = format("%s#%d", text, i);
        for (size_t line = 0; line < COUNT_OF(levels); line++) {
            if (strstr(variables, format("wire 1 %c ", "scdhlu"[line]))) {
                text = format("%s %d%c", text, levels[line], "scdhlu"[line]);
            }
        }
        text = format("%s\n", text);
    }
    return put("a.vcd", text);
}

#define VAR(id, name) "$var wire 1 " id " " name " $end "
#define SCOPE(name, inside) "$scope module " name " $end " inside "$upscope $end "
#define SELECT VAR("s", "CS")
#define CLOCK VAR("c", "SCK")
#define DATA VAR("d", "MOSI")
#define ICARUS "$version Icarus Verilog $end "

/* The variables, and the wire that the map must have. */
static const char *const dead_lines[][2] = {
    {VAR("h", "CS") VAR("s", "FLASH_CS") CLOCK DATA, "CSB=CS,"},
    {VAR("l", "CS") VAR("s", "FLASH_CS") CLOCK DATA, "CSB=CS,"},
    {VAR("h", "CS") VAR("s", "STB") CLOCK DATA, "CSB=CS,"},
    {VAR("h", "CSB") VAR("s", "CS") CLOCK DATA, "CSB=CSB,"},
    {VAR("h", "SS") VAR("s", "D3") CLOCK DATA, "CSB=SS,"},
    {VAR("h", "CH3 CS#") VAR("s", "CH4") CLOCK DATA, "CSB=CH3 CS#,"},
    {VAR("h", "Enable") VAR("s", "D3") CLOCK DATA, "CSB=Enable,"},
    {VAR("h", "LCD_CS") SELECT CLOCK DATA, "CSB=LCD_CS,"},
    {VAR("u", "LCD_CS") VAR("s", "FLASH_CS") CLOCK DATA, "CSB=LCD_CS,"},
    {SELECT VAR("l", "SCK") VAR("c", "CLK") DATA, "SCL=SCK,"},
    {SELECT VAR("l", "SCK") VAR("c", "D1") DATA, "SCL=SCK,"},
    {SELECT CLOCK VAR("l", "MOSI") VAR("d", "MISO"), "SD=MOSI'"},
    {ICARUS SCOPE("tb",
                  VAR("h", "cs") VAR("s", "flash_cs") CLOCK DATA SCOPE("flash", VAR("s", "cs"))),
     "CSB=tb.cs,"},
    {ICARUS SCOPE("tb", CLOCK DATA SCOPE("lcd", VAR("h", "cs")) SCOPE("flash", VAR("s", "cs"))),
     "CSB=tb.lcd.cs,"},
};

TEST_EACH(a_named_line_that_is_dead_is_not_replaced_and_fails_strict, COUNT_OF(dead_lines))
{
    assert_has(expect_exit(0, "$S info %s", bus_vcd(dead_lines[_i][0])).out, dead_lines[_i][1]);
    expect_exit(1, RUN "--strict --allow ram-unwritten $T/a.vcd");
}

static const char *const idle_bystanders[] = {
    VAR("h", "FLASH_CS") SELECT CLOCK DATA,
    VAR("l", "CS") VAR("s", "STB") CLOCK DATA,
    VAR("h", "SD_CS") VAR("s", "D3") CLOCK DATA,
    VAR("h", "CS") VAR("s", "LCD_CS") CLOCK DATA,
    VAR("h", "SS") SELECT CLOCK DATA,
    VAR("h", "LCD_Enable") VAR("s", "D3") CLOCK DATA,
    VAR("l", "LCD_CLK") SELECT CLOCK DATA,
    VAR("h", "SDA") SELECT CLOCK VAR("d", "SPI1_MOSI"),
    ICARUS SCOPE("tb", VAR("h", "enable") VAR("s", "load") CLOCK DATA),
    ICARUS SCOPE("tb", VAR("h", "cs") CLOCK DATA SCOPE("dut", VAR("s", "cs"))),
    ICARUS SCOPE("tb", VAR("s", "dut_ss") CLOCK DATA SCOPE("ram", VAR("h", "cs"))),
};

TEST_EACH(an_idle_line_of_something_else_is_passed_over, COUNT_OF(idle_bystanders))
{
    ck_assert_str_eq(
        expect_exit(0, "$S decode --raw --chip bu9795zks2 %s", bus_vcd(idle_bystanders[_i])).out,
        BUS_BYTES);
}

TEST(a_dead_line_is_named_when_the_other_pins_cannot_be_found)
{
    const char *const path = bus_vcd(VAR("h", "CS") VAR("s", "a") VAR("c", "b") VAR("d", "c"));
    assert_has(expect_exit(2, RUN "%s", path).err, "'CS', taken as CSB, never moves");
}

TEST(a_dead_line_of_the_saved_setup_is_not_replaced)
{
    write_dsl();
    zip_bytes("a.dsl", "L-6/0", (uint8_t[SAMPLES / 8]){0}, SAMPLES / 8);
    zip_text("a.dsl", "header",
             "samplerate = 1 MHz\nprobe0 = CS\nprobe2 = 2\nprobe4 = 4\nprobe6 = 6\n");
    zip_text("a.dsl", "decoders",
             "[{\"id\": \"spi\", \"channel\": [{\"clk\": 6}, {\"mosi\": 4}, {\"cs\": 0}]}]");
    assert_has(expect_exit(1, RUN "--strict $T/a.dsl").err, "SCL=6");
}

/* Each is a cell of a CSV file. Beside it stands an idle channel called "X". */
static const char *const odd_names[] = {"!X",  "!!X", "-",    "a,b=c", "a=b",  "=",     "a,",
                                        "a b", " a ", "\"\"", "\"\"a", "it's", "Größe", "! X"};

static const char *csv_with_select(const char *name, bool active_high)
{
    const uint8_t *const samples = bus_samples();
    char *text = format("Time [s],\"%s\",X,SCK,MOSI\n", name);

    for (int i = 0; i < SAMPLES; i++) {
        text = format("%s%.6f,%d,0,%d,%d\n", text, i * 1e-6, bit(samples[i], 0) != active_high,
                      bit(samples[i], 1), bit(samples[i], 2));
    }
    return put("a.csv", text);
}

TEST_EACH(any_name_survives_the_printed_map_and_a_saved_scenario, 2 * COUNT_OF(odd_names))
{
    const bool active_high = _i % 2 == 1;
    const char *const name = odd_names[_i / 2];
    const char *const path = csv_with_select(name, active_high);

    ck_assert(setenv("MAP", active_high ? format("CSB=!\"%s\"", name) : "SCL=SCK", 1) == 0);
    char *const map = strstr(expect_exit(0, "$S info --map \"$MAP\" %s", path).out, "--map ");

    *strstr(map, " (for ") = '\0';
    const outcome outcome = expect_exit(0, "$S decode --raw --chip bu9795zks2 %s %s", map, path);
    ck_assert_str_eq(outcome.out, BUS_BYTES);
    assert_lacks(outcome.err, "wired from");
    expect_exit(0, RUN "--map \"$MAP\" %s --save-scenario $T/a.segsim.json", path);
}

/* The select's name, whether it is active high, and a map that needs no quotes of its own. */
static const struct {
    const char *name;
    bool active_high;
    const char *map;
} unquoted_maps[] = {
    {.name = "!CS", .active_high = false, .map = "CSB=!CS"},
    {.name = "!CS", .active_high = true, .map = "CSB=!!CS"},
    {.name = "CS", .active_high = true, .map = "CSB= ! CS ,SCL=SCK"},
    {.name = "-", .active_high = false, .map = "CSB=-,INHb=-"},
    {.name = "a, b", .active_high = false, .map = "CSB=a, b,SCL=SCK"},
    {.name = "\"\"X\"\"", .active_high = false, .map = "CSB=\"X\",SCL=SCK"},
};

TEST_EACH(a_name_needs_no_quotes_where_it_is_clear, COUNT_OF(unquoted_maps))
{
    const char *const path = csv_with_select(unquoted_maps[_i].name, unquoted_maps[_i].active_high);
    ck_assert_str_eq(expect_exit(0, "$S decode --raw --chip bu9795zks2 --map '%s' %s",
                                 unquoted_maps[_i].map, path)
                         .out,
                     BUS_BYTES);
}
