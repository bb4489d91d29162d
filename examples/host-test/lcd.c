#include "lcd.h"

enum { MORE = 0x80, ADSET = 0x00, DISPLAY_ON = 0x48, SOFTWARE_RESET = 0x6A };
enum { MINUS = 0x02, POINT = 0x01 };

/* abcdefg, from the top bit down */
static const uint8_t figures[] = {0xFC, 0x60, 0xDA, 0xF2, 0x66, 0xB6, 0xBE, 0xE0, 0xFE, 0xF6};

static void send(const uint8_t *bytes, size_t count)
{
    board_select(false);
    board_spi_write(bytes, count);
    board_select(true);
}

void lcd_init(void)
{
    board_delay_us(100);
    send((const uint8_t[]){MORE | SOFTWARE_RESET, ADSET, 0, 0, 0}, 5);
    send((const uint8_t[]){MORE | DISPLAY_ON}, 1);
}

void lcd_show_tenths(int16_t tenths)
{
    const int size = tenths < 0 ? -tenths : tenths;
    uint8_t bytes[] = {ADSET, MINUS, MINUS, MINUS};

    if (tenths >= -99 && tenths <= 999) {
        bytes[1] = tenths < 0 ? MINUS : size >= 100 ? figures[size / 100] : 0;
        bytes[2] = figures[size / 10 % 10] | POINT;
        bytes[3] = figures[size % 10];
    }
    send(bytes, sizeof bytes);
}
