/* A chip's state in words, for reports, failures and the window. */
#ifndef FRONTEND_RUN_DESCRIBE_H
#define FRONTEND_RUN_DESCRIBE_H

#include "sim/chip.h"

/* "display on, 1/4 duty, 1/3 bias, line inversion, 80 Hz, 3.3 V" */
text_line describe_display(const chip_status *status);

/* "PWM 50.2% at 160.63 Hz", "high" */
text_line describe_pin(const pin_status *pin);

/* "address 04h, bit 3 of the nibble = 1", "D17 = 0" */
text_line describe_ram_bit(const part *part, const chip_status *status, pixel_id pixel);

/* "MODESET C8  display on, 1/3 bias (at 1.2 ms)" */
text_line describe_command(const decoded_command *command);

/* "SEG1.COM0, SEG2.COM0 and 3 more", or nothing */
text_line describe_pixels(const part *part, const pixel_set *set);

/* "KD3 KD7", or "no key" */
text_line describe_keys(key_set keys);

#endif
