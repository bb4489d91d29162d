/* Scenarios for the tests. Their JSON is written with ' for ", so that it needs no escapes. */
#ifndef TESTS_SCENARIOS_H
#define TESTS_SCENARIOS_H

#include "tests/support.h"

/* For BU97981. SEG0.COM0 is lit, SEG1 is dark, and SEG2 onward is unwritten. GPO1 is high. LED1 has
 * a duty of 64/255 at 40.96 kHz / 255. */
#define LIT_SCRIPT "88 01 89 05 8A 01 00 98 02 9A 01\nA0 80\n81 08\n"

/* Keys that give a scenario a waveform golden or a picture golden. */
#define VCD_GOLDEN "'golden': {'vcd': 'g.vcd'}"
#define PNG_GOLDEN "'golden': {'png': 'g.png'}"

const char *put_json(const char *name, const char *text);

/* Writes a.bus, and a.segsim.json to run it. `keys` are further keys, and go on its second line. */
void put_scenario(const char *chip, const char *script, const char *keys);

typedef struct {
    const char *keys;
    int status;
    const char *says;
} verdict;

/* Runs such a scenario. Only a failure may leave a waveform behind. */
void expect_verdict(const char *chip, const char *script, const verdict *wanted);

/* Copies the program to $T/bin/segsim, where it has neither its modules nor segsim-avr. */
void copy_program_alone(void);

#endif
