/* Real firmware's bytes show the glass that their sources state, as scripts and as captures. */
#include "tests/support.h"

/* Makes a panel from a stream's "# map" lines. `fields` is "top=T1,T2,dpT,T3 ...". */
static const char *panel_for(const char *stream, const char *fields)
{
    char *json = format("%s", "");
    char *each_field = format("%s", fields);

    for (char *names; (names = strsep(&each_field, " ")) != NULL;) {
        const char *const field = strsep(&names, "=");
        for (const char *name; (name = strsep(&names, ",")) != NULL;) {
            const char *map = strstr(stream, format("# map %s ", name));
            const char *const icon = strstr(stream, format(" %s=", name));
            char stroke[8];
            char *strokes = format("%s", "");
            int segment = 0;
            int common = 0;
            int used;
            if (!map) {
                ck_assert_int_eq(sscanf(icon ? icon : "", " %*[^=]=%d/%d", &segment, &common), 2);
                json = format("%s,{\"type\":\"%s\",\"field\":\"%s\",\"pixel\":\"SEG%d.COM%d\"}",
                              json, name[0] == 'c' ? "colon" : "dot", field, segment, common);
                continue;
            }
            for (map += 6 + strlen(name);
                 sscanf(map, " %7[a-z]=%d/%d%n", stroke, &segment, &common, &used) == 3;
                 map += used) {
                strokes = format("%s,\"%s\":\"SEG%d.COM%d\"", strokes, stroke, segment, common);
            }
            json = format("%s,{\"type\":\"digit7\",\"field\":\"%s\",\"segments\":{%s}}", json,
                          field, strokes + 1);
        }
    }
    return put("panel.json", format("{\"format\":1,\"elements\":[%s]}", json + 1));
}

/* Clocks a stream out as a capture, with no help from the script reader. */
static const char *capture_of(const char *stream)
{
    const bool idles_high = strstr(stream, "spi mode=3") != NULL;
    FILE *const file = fopen(scratch("stream.vcd"), "w");
    char *rest = format("%s", stream);
    long now = 0;

    fprintf(
        file,
        "$timescale 1us $end $var wire 1 a CSB $end $var wire 1 b SCL $end $var wire 1 c SD $end\n"
        "$enddefinitions $end\n#0 1a %db 0c\n",
        idles_high);
    for (const char *line; (line = strsep(&rest, "\n")) != NULL;) {
        if (!line[0] || line[0] == '#' || line[0] == 's') {
            continue;
        }
        fprintf(file, "#%ld 0a\n", now += 10);
        for (; *line; line++) {
            for (int place = 3; *line != ' ' && place >= 0; place--, now += 4) {
                fprintf(file, "#%ld 0b %ldc\n#%ld 1b\n", now + 2,
                        strtol((char[]){*line, 0}, NULL, 16) >> place & 1, now + 4);
            }
        }
        fprintf(file, "#%ld %db\n#%ld 1a\n", now + 2, idles_high, now + 4);
        now += 4;
    }
    fclose(file);
    return scratch("stream.vcd");
}

#define TWO_ROWS(top_point) "a=T1,T2," top_point ",T3 b=B1,B2,dpB,B3"

static const struct {
    const char *name, *chip, *fields, *text, *codes;
} streams[] = {
    {"thermometer_photo", "bu9795afv", TWO_ROWS("dpT"), "-0.5|24.7", ""},
    {"thermometer_mode3", "bu9795afv", TWO_ROWS("dpT"), "23.4|56.7", ""},
    {"hygrometer_power_on", "bu9795zks2", TWO_ROWS("dpT_rule"), "24.4|31.2", ""},
    {"hygrometer_mid_run", "bu9795zks2", TWO_ROWS("dpT_rule"), "22.8|31.6", "starts-mid-run"},
    {"datasheet_example", "bu9795zks2", "a=D1,D2,D3,D4", "9.795", ""},
    {"data_after_modeset", "bu9795zks2", "a=D1,D2,D3,D4,D5", "12345", ""},
    {"reset_every_update", "bu9795zks2", "a=D1,D2,D3,D4", "12.34", "reset-while-on"},
    {"wrist_watch", "bu97981kv", "a=P2,P3 b=P4,P5,colon,P6,P7 c=P8,P9", "16|12:34|56", ""},
};

static const char *input_for(const char *name, bool as_capture)
{
    const char *const path = format(SHARED "/streams/%s.bus", name);
    return as_capture ? capture_of(slurp(path)) : path;
}

TEST_NEEDING(working_firmware_shows_its_text_and_draws_no_warning, 2 * COUNT_OF(streams), SHARED)
{
    const int n = _i / 2;
    const char *const panel =
        panel_for(slurp(input_for(streams[n].name, false)), streams[n].fields);
    const cJSON *const json =
        parse(expect_exit(0, "$S run --strict --json --resolution 0 --chip %s --panel %s %s",
                          streams[n].chip, panel, input_for(streams[n].name, _i % 2))
                  .out);
    char *text = format("%s", "");
    const cJSON *field;

    cJSON_ArrayForEach (field, at(json, "text")) {
        text = format("%s|%s", text, field->valuestring);
    }
    ck_assert_str_eq(text + 1, streams[n].text);
    ck_assert_str_eq(joined(at(json, "findings"), "code"), streams[n].codes);
}

TEST_NEEDING(all_on_blinks_at_one_hertz, 2, SHARED)
{
    const char *const input = input_for("all_on_blinking", _i);
    ck_assert_uint_eq(play_file("bu9795zks2 until=490ms", input)->result.status.lit.rows[3],
                      (1ULL << 35) - 1);
    ck_assert_str_eq(lit(play_file("bu9795zks2 until=510ms", input)), "");
    ck_assert_uint_eq(play_file("bu9795zks2 until=1010ms", input)->result.status.lit.rows[0],
                      (1ULL << 35) - 1);
}

TEST_NEEDING(half_byte_endings_leave_the_stated_ram, 2, SHARED)
{
    const rig *const rig = play_file("bu9795zks2", input_for("half_byte_endings", _i));
    /* 5 2 4 A 0 4 1 0 0 4 6 0 */
    ck_assert_str_eq(lit(rig), "SEG0.COM1 SEG0.COM3 SEG1.COM2 SEG2.COM1 SEG3.COM0 SEG3.COM2 "
                               "SEG5.COM1 SEG6.COM3 SEG9.COM1 SEG10.COM1 SEG10.COM2");
    ck_assert_str_eq(codes(rig), "");
}

TEST_NEEDING(the_inverted_c_bit_is_named_as_the_cause, 2, SHARED)
{
    const rig *const rig = play_file("bu9795afv", input_for("bug_inverted_c_bit", _i));
    ck_assert_str_eq(lit(rig), "");
    assert_has(message(rig, "data-as-commands"), "C bit");
    assert_lacks(codes(rig), "cause.");
}
