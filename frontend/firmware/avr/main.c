/* The segsim-avr command. */
#include <stdio.h>
#include <string.h>

#include "frontend/firmware/avr/board.h"
#include "frontend/firmware/link.h"
#include "sim/util/os.h"

static const option_spec avr_options[] = {
    {.name = "mcu", .value = "MCU", .help = "As simavr names it; by default, the ELF file's"},
    {.name = "freq", .value = "HZ", .help = "The MCU's clock"},
    {.name = "ckdiv8", .help = "The fuse CKDIV8 is programmed, so the clock starts divided by 8"},
    {.name = "pull-up", .value = "PIN,...", .help = "The MCU's pins that a resistor holds high"},
    {.name = "view", .help = "Show it in the window, where keys can be clicked"},
    {0},
};

static exit_status perform(arguments *arguments)
{
    const char *const frequency = argument(arguments, "freq");
    board_options options = {.mcu = argument(arguments, "mcu"),
                             .ckdiv8 = argument(arguments, "ckdiv8") != NULL};
    const input_source source = {.path = arguments->operands[0],
                                 .open = board_open,
                                 .press = link_press,
                                 .context = &options};

    if (!frequency || !parse_frequency(frequency, &options.millihertz)) {
        set_error(&arguments->error, "give the MCU's clock, as in --freq 16MHz");
        return EXIT_TROUBLE;
    }
    if (options.millihertz < HERTZ(1000)) {
        set_error(&arguments->error,
                  "--freq: '%.40s' is below 1 kHz; a number with no unit is in Hz, so write it as "
                  "in --freq 16MHz",
                  frequency);
        return EXIT_TROUBLE;
    }
    return run_firmware_source(arguments, &source, &options.wiring);
}

static const command avr_command = {
    .name = "",
    .usage = "segsim-avr [--mcu MCU] --freq HZ --chip PART --map PIN=PB2,... [OPTIONS] FIRMWARE",
    .summary = "Runs an AVR's ELF or HEX file against the chip, on simavr",
    .details = "--map wires the chip's pins, SDO too, to the MCU's: PB2, or an Arduino's 10, D10 "
               "or A0. Serial output goes to standard error. The run lasts 1 s unless "
               "--until says otherwise.",
    .example = "segsim-avr --mcu atmega328p --freq 16MHz --chip bu9795afv --map "
               "CSB=PB2,SCL=PB5,SD=PB3 firmware.elf",
    .options = avr_options,
    .more_options = run_output_specs,
    .runs_a_chip = true,
    .least_operands = 1,
    .most_operands = 1,
    .perform = perform,
};

int main(int argc, char **argv)
{
    os_begin_program(&argc, &argv);
    if (argc == 2 && strcmp(argv[1], "--version") == 0) {
        puts("segsim-avr " SEGSIM_VERSION);
        return (int)finish_output(EXIT_FINE);
    }
    return (int)command_main(&avr_command, argc, argv);
}
