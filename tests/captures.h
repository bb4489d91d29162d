/* Writes one small capture in each binary format, from the formats' descriptions. */
#ifndef TESTS_CAPTURES_H
#define TESTS_CAPTURES_H

#include "tests/support.h"

/* Samples of a bus at 1 MHz: select in bit 0, clock in bit 1, data in bit 2. */
enum { SAMPLES = 200 };
#define BUS_BYTES "EA 5C\nC8\n"
const uint8_t *bus_samples(void);

typedef struct {
    uint8_t bytes[1 << 14];
    size_t size;
} blob;

void add_number(blob *blob, uint64_t value, int size);
void add_double(blob *blob, double value);
void add_bytes(blob *blob, const void *bytes, size_t size);

/* Adds a member to a zip file in the scratch folder. */
void zip_bytes(const char *archive, const char *member, const void *bytes, size_t size);
void zip_text(const char *archive, const char *member, const char *text);

const char *write_sr(void);
const char *write_dsl(void);
const char *write_sal(int version);
const char *write_saleae_folder(int version);

#endif
