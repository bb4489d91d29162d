/* libFuzzer's entry. SEGSIM_FUZZ names the target, and SEGSIM_FUZZ_FILE a file to work in. */
#include "tests/fuzz/targets.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/util/text.h"

#ifdef WITH_AVR
#include "frontend/firmware/avr/firmware.h"

static void hear_symbol(void *context, const char *name, avr_flashaddr_t address)
{
    *(size_t *)context += strlen(name) + address;
}

static void hear_fuse(void *context, uint8_t value)
{
    *(size_t *)context += value;
}

static bool load_firmware(const uint8_t *bytes, size_t size, const char *path, segsim_error *error)
{
    static avr_t *avr;
    FILE *const file = fopen(path, "wb");
    size_t heard = 0;
    const firmware_listener listener = {
        .symbol = hear_symbol, .low_fuse = hear_fuse, .context = &heard};

    if (!avr) {
        avr = avr_make_mcu_by_name("atmega328p");
        avr_init(avr);
    }
    fwrite(bytes, 1, size, file);
    fclose(file);
    firmware_find_mcu(path, &(text_line){""}, error);
    return firmware_load(avr, path, &(text_line){""}, &listener, error);
}
#else
#define load_firmware(bytes, size, path, error) true
#endif

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const char *const target = getenv("SEGSIM_FUZZ");
    const char *const path = getenv("SEGSIM_FUZZ_FILE");
    segsim_error error = {""};

    if (!target || !path) {
        abort();
    }
    const bool accepted = strcmp(target, "firmware") == 0
                              ? load_firmware(bytes, size, path, &error)
                              : fuzz_one(target, bytes, size, path, &error);
    /* A refusal has a message, and that is harmless text. */
    if (!accepted &&
        (!error.message[0] || text_find_invalid(error.message) || strchr(error.message, '\033'))) {
        abort();
    }
    return 0;
}
