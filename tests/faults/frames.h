/* The frames of the parts on SCE, bit by bit. `segsim layout PART` draws them. */
#ifndef TESTS_FAULTS_FRAMES_H
#define TESTS_FAULTS_FRAMES_H

#include "tests/faults/plan.h"

enum { MOST_FRAMES = 4, MOST_FRAME_BYTES = 20 };

/* Each part takes the settings that it has a field for. */
typedef struct {
    bool is_on, has_half_bias;
    int key_mode, ports, frame_rate, pwm_rate, pwm_width;
    bool ignored_bit;
} frame_settings;

typedef struct {
    uint8_t bytes[MOST_FRAME_BYTES]; /* Each goes out MSB first. */
    int bit_count;
    int first_display, display_count; /* It begins with these display bits. D1 is number 1. */
} frame_bits;

int frame_count(const target_chip *chip);

frame_bits build_frame(const target_chip *chip, int index, const frame_settings *settings,
                       const pixel_set *picture);

/* Returns the pixel that shows a display bit. */
pixel_id pixel_of_display_bit(const target_chip *chip, int number);

#endif
