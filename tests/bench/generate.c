#include "tests/bench/bench.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <zip.h>

enum { CSB = 1, SCL = 2, SD = 4, HALF_BIT = 5, GAP = 200, DATA_BYTES = 18 };

typedef struct {
    FILE *file;
    void (*put)(FILE *file, int64_t from, int64_t sample, unsigned before, unsigned pins);
    int64_t sample;
    unsigned pins;
} bus;

static void move(bus *bus, int samples, unsigned pins)
{
    bus->put(bus->file, bus->sample, bus->sample + samples, bus->pins, pins);
    bus->sample += samples;
    bus->pins = pins;
}

static void send(bus *bus, const uint8_t *bytes, int count)
{
    for (int i = 0; i < 8 * count; i++) {
        move(bus, i ? HALF_BIT : GAP, bytes[i / 8] << i % 8 & 0x80 ? SD : 0);
        move(bus, HALF_BIT, bus->pins | SCL);
    }
    move(bus, HALF_BIT, bus->pins & SD);
    move(bus, HALF_BIT, bus->pins | CSB);
}

static void write_traffic(bus bus, int updates)
{
    uint8_t update[1 + DATA_BYTES] = {0};
    uint32_t state = 1;

    bus.pins = CSB;
    send(&bus, (const uint8_t[]){0xEA}, 1);
    for (int i = 0; i < updates; i++) {
        for (int byte = 1; byte <= DATA_BYTES; byte++) {
            state = state * 1664525 + 1013904223;
            update[byte] = (uint8_t)(state >> 24);
        }
        send(&bus, update, sizeof update);
        if (i == 0) {
            send(&bus, (const uint8_t[]){0xC8}, 1);
        }
    }
    move(&bus, GAP, bus.pins ^ SD);
    if (fclose(bus.file) != 0) {
        give_up("writing a capture");
    }
}

static FILE *create(const char *path, const char *header)
{
    FILE *const file = fopen(path, "w");
    if (!file) {
        give_up(path);
    }
    fputs(header, file);
    return file;
}

static void put_vcd(FILE *file, int64_t from, int64_t sample, unsigned before, unsigned pins)
{
    (void)from;
    fprintf(file, "#%" PRId64 "\n", sample);
    for (int pin = 0; pin < 3; pin++) {
        if ((before ^ pins) >> pin & 1) {
            fputs((const char[]){pins >> pin & 1 ? '1' : '0', "!\"%"[pin], '\n', '\0'}, file);
        }
    }
}

void write_vcd(const char *path, int updates)
{
    write_traffic((bus){.file = create(path, "$timescale 100 ns $end\n$scope module bus $end\n"
                                             "$var wire 1 ! CSB $end\n$var wire 1 \" SCL $end\n"
                                             "$var wire 1 % SD $end\n$upscope $end\n"
                                             "$enddefinitions $end\n#0\n1!\n0\"\n0%\n"),
                        .put = put_vcd},
                  updates);
}

static void put_csv(FILE *file, int64_t from, int64_t sample, unsigned before, unsigned pins)
{
    (void)from, (void)before;
    fprintf(file, "%" PRId64 ".%07" PRId64 "00,%u,%u,%u\n", sample / 10000000, sample % 10000000,
            pins & 1, pins >> 1 & 1, pins >> 2);
}

void write_csv(const char *path, int updates)
{
    write_traffic(
        (bus){.file = create(path, "Time [s],CSB,SCL,SD\n0.000000000,1,0,0\n"), .put = put_csv},
        updates);
}

static void put_samples(FILE *file, int64_t from, int64_t sample, unsigned before, unsigned pins)
{
    (void)pins;
    for (; from < sample; from++) {
        putc_unlocked((int)before, file);
    }
}

void write_sigrok(const char *path, int updates)
{
    enum { CHUNK = 4 << 20 };
    static const char metadata[] =
        "[device 1]\ncapturefile=logic-1\ntotal probes=3\nsamplerate=10 MHz\n"
        "probe1=CSB\nprobe2=SCL\nprobe3=SD\nunitsize=1\n";
    char name[32];
    FILE *const raw = create("samples", "");

    write_traffic((bus){.file = raw, .put = put_samples}, updates);
    zip_t *const zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    zip_file_add(zip, "version", zip_source_buffer(zip, "2", 1, 0), 0);
    zip_file_add(zip, "metadata", zip_source_buffer(zip, metadata, sizeof metadata - 1, 0), 0);
    for (int64_t chunk = 0, left = file_size("samples"); left > 0; chunk++, left -= CHUNK) {
        snprintf(name, sizeof name, "logic-1-%d", (int)chunk + 1);
        zip_source_t *const part =
            zip_source_file(zip, "samples", chunk * CHUNK, left < CHUNK ? left : CHUNK);
        zip_set_file_compression(zip, zip_file_add(zip, name, part, 0), ZIP_CM_DEFLATE, 3);
    }
    if (zip_close(zip) != 0) {
        give_up(path);
    }
    remove("samples");
}
