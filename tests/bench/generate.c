#include "tests/bench/bench.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

enum { CSB = 1, SCL = 2, SD = 4, HALF_BIT = 5, GAP = 200, DATA_BYTES = 18, CHUNK = 4 << 20 };

typedef struct {
    FILE *file;
    void (*put)(FILE *file, int64_t from, int64_t sample, unsigned before, unsigned pins);
    int64_t sample;
    unsigned pins;
    int pause; /* the samples from the start of one update to the next; 0 for no pause */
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
        if (bus.pause > 0) {
            move(&bus, (int)(bus.pause - bus.sample % bus.pause), bus.pins);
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
    uint8_t block[4096];

    (void)pins;
    for (int64_t left = sample - from; left > 0; left -= (int64_t)sizeof block) {
        const size_t size = left < (int64_t)sizeof block ? (size_t)left : sizeof block;
        fwrite_unlocked(memset(block, (int)before, size), 1, size, file);
    }
}

/* The file "samples" is packed `repeats` times over. */
static void pack_samples(const char *path, int repeats, uint32_t level)
{
    static const char metadata[] =
        "[device 1]\ncapturefile=logic-1\ntotal probes=3\nsamplerate=10 MHz\n"
        "probe1=CSB\nprobe2=SCL\nprobe3=SD\nunitsize=1\n";
    const int64_t size = file_size("samples");
    zip_t *const zip = zip_open(path, ZIP_CREATE | ZIP_TRUNCATE, NULL);
    int number = 1;

    zip_file_add(zip, "version", zip_source_buffer(zip, "2", 1, 0), 0);
    zip_file_add(zip, "metadata", zip_source_buffer(zip, metadata, sizeof metadata - 1, 0), 0);
    while (repeats-- > 0) {
        for (int64_t at = 0; at < size; at += CHUNK) {
            char name[32];
            snprintf(name, sizeof name, "logic-1-%d", number++);
            zip_source_t *const part =
                zip_source_file(zip, "samples", at, size - at < CHUNK ? size - at : CHUNK);
            zip_set_file_compression(zip, zip_file_add(zip, name, part, 0), ZIP_CM_DEFLATE, level);
        }
    }
    if (zip_close(zip) != 0) {
        give_up(path);
    }
    remove("samples");
}

void write_sigrok(const char *path, int updates)
{
    write_traffic((bus){.file = create("samples", ""), .put = put_samples}, updates);
    pack_samples(path, 1, 3);
}

/* Ten chunks of traffic are repeated, so that the samples need little room. */
void write_sparse_sigrok(const char *path, int chunks)
{
    write_traffic((bus){.file = create("samples", ""), .put = put_samples, .pause = CHUNK / 2},
                  2 * 10);
    if (truncate("samples", 10 * (int64_t)CHUNK) != 0) {
        give_up(path);
    }
    pack_samples(path, chunks / 10, 6);
}
