/* A file that is no input is named for what it is. */
#include "tests/captures.h"

#define RUN "$S run --chip bu9795zks2 "

/* A command that prints the file, and a part of the message. */
static const char *const kinds[][2] = {
    {"printf '\\0\\0\\0\\0\\0\\0\\0\\1\\111\\0\\0\\0'", "fst2vcd"},
    {"printf '\\376\\0\\0\\0\\0\\0\\0\\1\\40\\0'", "fst2vcd"},
    {"printf 'GHDLwave\\n\\20\\0\\1'", "GHW"},
    {"printf '\\1\\70\\0\\4\\0\\0'", "LXT waveform"},
    {"printf '\\23\\200\\0\\1\\100\\0'", "lxt2vcd"},
    {"printf 'VZ\\0\\1\\40\\0'", "vzt2vcd"},
    {"cat docs/window.png", "PNG"},
    {"echo '%PDF-1.7'", "PDF"},
    {"echo :00000001FF", "Intel HEX"},
    {"cat traces/samples/climate.segsim.json", "segsim test FILE"},
    {"cat frontend/panels/climate.json", "--panel"},
    {"echo '<?xml version=\"1.0\"?><svg/>'", "--panel"},
    {"$S layout bu91510kv --export", "--layout"},
    {"echo '{\"a\": 1, \"b\": 2}'", "JSON"},
    {"echo 'Time [s],Value,Parity Error,Framing Error'; echo 0.1,1,,", "UART"},
    {"echo 'Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK'", "I2C"},
    {"echo 'Id,Time[ns],0:SPI: MOSI data'; echo 1,100,01", "DSView's decoder"},
    {"echo name,type,start_time,duration,data; echo I2C,data,0.1,0.1,0x12", "no other protocol"},
    {"echo 'spi-1: EA'", "annotations"},
    {"echo '120-184 SPI: MOSI data: EA'", "annotations"},
};

TEST_EACH(a_file_of_the_wrong_kind_is_named_by_its_content, COUNT_OF(kinds))
{
    assert_has(expect_exit(2, "{ %s; } >$T/in; " RUN "$T/in", kinds[_i][0]).err, kinds[_i][1]);
}

TEST(a_spreadsheet_is_told_by_its_members)
{
    zip_text("a", "xl/workbook.xml", "<workbook/>");
    assert_has(expect_exit(2, RUN "$T/a").err, "spreadsheet");
}

TEST(only_a_binary_file_is_told_by_its_name)
{
    assert_has(expect_exit(2, "printf 'abc\\0' >$T/a.wlf; " RUN "$T/a.wlf").err, "wlf2vcd");
    expect_exit(0, "echo EA >$T/a.wlf; " RUN "$T/a.wlf");
}

TEST(a_comment_in_a_script_is_no_heading)
{
    expect_exit(0, "printf '# Time [s],Value,Parity Error\\nEA\\n' | " RUN "-");
}

TEST(a_packet_id_that_never_changes_is_reported)
{
    put("a.csv", "Time [s],Packet ID,MOSI,MISO\n0.001,0,0xEA,\n0.00101,0,0xC8,\n");
    assert_has(expect_exit(0, RUN "$T/a.csv 2>&1 | tr -s ' \\n' ' '").out,
               "packet ID never changes");
    put("a.csv", "Time [s],Packet ID,MOSI,MISO\n0.001,0,0xEA,\n0.00101,1,0xC8,\n");
    assert_lacks(expect_exit(0, RUN "$T/a.csv 2>&1").out, "packet");
}
