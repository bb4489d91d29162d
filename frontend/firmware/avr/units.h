/* Finds simavr's models of an MCU's peripherals. */
#ifndef FRONTEND_FIRMWARE_AVR_UNITS_H
#define FRONTEND_FIRMWARE_AVR_UNITS_H

#include <sim_io.h>
#include <string.h>

/* The first unit of a kind, such as "timer", from `io` on; or NULL. Start with avr->io_port. */
static inline avr_io_t *find_unit(avr_io_t *io, const char *kind)
{
    while (io && strcmp(io->kind, kind) != 0) {
        io = io->next;
    }
    return io;
}

/* The instruction that the CPU is at. */
static inline uint16_t present_opcode(const avr_t *avr)
{
    return avr->pc < avr->flashend ? (uint16_t)(avr->flash[avr->pc + 1] << 8 | avr->flash[avr->pc])
                                   : 0;
}

#endif
