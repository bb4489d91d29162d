#include "tests/captures.h"

#include <sys/stat.h>
#include <zip.h>

const uint8_t *bus_samples(void)
{
    static uint8_t samples[SAMPLES];
    static const int bytes[] = {0xEA, 0x5C, -1, 0xC8};
    int now = 10;

    memset(samples, 1, sizeof samples);
    for (size_t i = 0; i < COUNT_OF(bytes); i++) {
        now += bytes[i] < 0 ? 70 : 0;
        for (int place = 7; bytes[i] >= 0 && place >= 0; place--, now += 4) {
            const uint8_t data = (bytes[i] >> place & 1) << 2;
            memcpy(samples + now, (uint8_t[]){data, data | 2, data | 2, data}, 4);
        }
    }
    return samples;
}

void add_bytes(blob *blob, const void *bytes, size_t size)
{
    memcpy(blob->bytes + blob->size, bytes, size);
    blob->size += size;
}

void add_number(blob *blob, uint64_t value, int size)
{
    for (int i = 0; i < size; i++) {
        blob->bytes[blob->size++] = value >> 8 * i;
    }
}

void add_double(blob *blob, double value)
{
    add_bytes(blob, &value, sizeof value);
}

void zip_bytes(const char *archive, const char *member, const void *bytes, size_t size)
{
    zip_t *const zip = zip_open(scratch(archive), ZIP_CREATE, NULL);
    ck_assert(zip &&
              zip_file_add(zip, member, zip_source_buffer(zip, bytes, size, 0), ZIP_FL_OVERWRITE) >=
                  0 &&
              zip_close(zip) == 0);
}

void zip_text(const char *archive, const char *member, const char *text)
{
    zip_bytes(archive, member, text, strlen(text));
}

/* Two bytes a sample, sparse probes, noise on a disabled one, and eleven chunks out of order. */
const char *write_sr(void)
{
    blob logic = {0};
    float volts[SAMPLES];

    for (int i = 0; i < SAMPLES; i++) {
        add_number(&logic, (bus_samples()[i] & 3) << 3 | (bus_samples()[i] & 4) << 7 | (i & 1), 2);
        volts[i] = i < 5 ? 3.0F : 3.25F;
    }
    for (int chunk = 10; chunk >= 0; chunk--) {
        zip_bytes("a.sr", format("logic-1-%d", chunk + 1), logic.bytes + 37 * chunk,
                  chunk == 10 ? logic.size - 370 : 37);
    }
    zip_bytes("a.sr", "analog-1-33-1", volts, sizeof volts);
    zip_text("a.sr", "version", "2");
    zip_text(
        "a.sr", "metadata",
        "[device 1]\ncapturefile = logic-1\ntotal probes=32\nsamplerate=1 mHz\n  trigger1=r\n"
        "probe4=LCD\\sCS#\nprobe5=CLK\nprobe10=MOSI\nprobe30=beyond\nanalog33=VDD\nunitsize=2\n");
    return scratch("a.sr");
}

/* Its channels have no names, but its decoder knows them. The decoder has the select's polarity
 * wrong. */
const char *write_dsl(void)
{
    for (int line = 0; line < 3; line++) {
        uint8_t packed[SAMPLES / 8] = {0};
        for (int i = 0; i < SAMPLES; i++) {
            packed[i / 8] |= bit(bus_samples()[i], line) << i % 8;
        }
        zip_bytes("a.dsl", format("L-%d/0", 2 * line), packed, 11);
        zip_bytes("a.dsl", format("L-%d/1", 2 * line), packed + 11, sizeof packed - 11);
    }
    zip_text("a.dsl", "header",
             "[header]\ndevice mode = 0\ntotal samples = 99999\nsamplerate = 1 MHz\nprobe0 = "
             "0\nprobe2 = 2\nprobe4 = 4\n");
    zip_text("a.dsl", "decoders",
             "\xEF\xBB\xBF[{\"id\": \"0:spi\", \"channel\": [{\"clk\": 2}, {\"mosi\": 4}, {\"cs\": "
             "0}], \"options\": {\"cs_polarity\": \"active-high\"}}]");
    return scratch("a.dsl");
}

static void add_sal_block(blob *member, int version, int line, int begin, int end)
{
    const uint8_t *const samples = bus_samples();
    blob runs = {0};

    for (int at = begin, length; at < end; at += length) {
        for (length = 1; at + length < end && bit(samples[at + length] ^ samples[at], line) == 0;
             length++) {
        }
        if (length > 64) {
            add_number(&runs, 0x40 | (length - 1) >> 7, 1);
        }
        add_number(&runs, (length - 1) & 0x7F, 1);
    }
    add_number(member, begin, 8);
    add_number(member, end, 8);
    if (version == 1) {
        add_bytes(member, (uint64_t[]){end - begin, 1000000, 1}, 24);
    } else {
        add_number(member, bit(samples[begin], line), 2);
    }
    add_number(member, runs.size, 8);
    add_bytes(member, runs.bytes, runs.size);
    if (version == 1) {
        add_bytes(member, (uint64_t[]){2, 0, 0}, 24);
        add_number(member, bit(samples[begin], line), 4);
        add_bytes(member, (uint8_t[20]){9}, 20);
    }
}

/* Two blocks, trimmed to samples 4 to 190. */
const char *write_sal(int version)
{
    for (int line = 0; line < 3; line++) {
        blob member = {"<SALEAE>", 8};
        add_number(&member, version, 4);
        add_number(&member, 100, 4);
        add_number(&member, 1, 1);
        add_double(&member, 1e6);
        add_bytes(&member, (uint8_t[16]){0}, 16);
        for (int bound = 4; bound <= 190; bound += 186) {
            add_number(&member, 1, 1);
            add_number(&member, bound, 8);
        }
        add_number(&member, 2, 8);
        add_sal_block(&member, version, line, 0, 31);
        add_sal_block(&member, version, line, 31, SAMPLES);
        zip_bytes("a.sal", format("digital-%d.bin", line + 5), member.bytes, member.size);
    }
    zip_text("a.sal", "meta.json",
             "{\"binData\": [{\"type\": \"Digital\", \"index\": 5, \"file\": \"./digital-5.bin\"}, "
             "{\"type\": \"Analog\", \"index\": 5, \"file\": \"./analog-5.bin\"},"
             "{\"type\": \"Digital\", \"deviceChannel\": 6, \"file\": \"./digital-6.bin\"}, "
             "{\"type\": \"Digital\", \"index\": 7, \"file\": \"./digital-7.bin\"}],"
             "\"data\": {\"rowsSettings\": [{\"name\": \"green\", \"channel\": {\"type\": "
             "\"Digital\", \"deviceChannel\": 6}}],"
             "\"analyzers\": [{\"type\": \"SPI\", \"settings\": [{\"title\": \"MOSI\", "
             "\"setting\": {\"value\": 7}},"
             "{\"title\": \"Clock\", \"setting\": {\"value\": 6}}, {\"title\": \"Enable\", "
             "\"setting\": {\"value\": 5}}]}]}}");
    return scratch("a.sal");
}

/* Its times begin before the trigger. */
const char *write_saleae_folder(int version)
{
    mkdir(scratch("export"), 0777);
    for (int line = 0; line < 3; line++) {
        blob file = {"<SALEAE>", 8};
        blob times = {0};
        for (int i = 1; i < SAMPLES; i++) {
            if (bit(bus_samples()[i] ^ bus_samples()[i - 1], line)) {
                add_double(&times, (i - 50) * 1e-6);
            }
        }
        add_number(&file, version, 8);
        add_number(&file, 1, 8 * version);
        add_number(&file, bit(bus_samples()[0], line), 4);
        if (version == 1) {
            add_double(&file, 1e6);
        }
        add_double(&file, -50e-6);
        add_double(&file, 150e-6);
        add_number(&file, times.size / 8, 8);
        add_bytes(&file, times.bytes, times.size);
        put_bytes(format("export/digital_%d.bin", line), file.bytes, file.size);
    }
    return scratch("export");
}
