/* A driver for a BU9795 with three digits and a decimal point. */
#ifndef LCD_H
#define LCD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

void lcd_init(void);
void lcd_show_tenths(int16_t tenths); /* from -9.9 to 99.9; dashes beyond */

/* The board provides these. On the host, the test does. */
void board_select(bool level);
void board_spi_write(const uint8_t *bytes, size_t count);
void board_delay_us(uint32_t microseconds);

#endif
