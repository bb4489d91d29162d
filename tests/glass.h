/* A small glass for tests of `show`, `--pins` and headers, whose wiring the expected values follow
 * from. */
#ifndef TESTS_GLASS_H
#define TESTS_GLASS_H

#include "tests/support.h"

/* Digit n has F G E D on pin 3 + 2n, and A B C and its point on pin 4 + 2n. */
#define PIN_TABLE                            \
    "PIN,1,2,3,4,5,6,7,8,9,10,11,12\n"       \
    "COM1,COM1,,,,1F,1A,2F,2A,3F,3A,4F,4A\n" \
    "COM2,,COM2,,,1G,1B,2G,2B,3G,3B,4G,4B\n" \
    "COM3,,,COM3,,1E,1C,2E,2C,3E,3C,4E,4C\n" \
    "COM4,,,,COM4,1D,1DP,2D,2COL,3D,3DP,4D,BAT\n"

#define ON_CSB "1-4=COM0-COM3,5-12=SEG0-SEG7"
#define ON_SCE "1-4=COM1-COM4,5-12=S7-S14"

#endif
