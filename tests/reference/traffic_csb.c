/* Random transfers for BU9795 and BU97981. */
#include "tests/reference/host.h"

static void add_noise(host *host, bit_list *list, int count)
{
    while (count-- > 0) {
        host_add(list, host_pick(host, 2), 1);
    }
}

static void send(host *host, bit_list *list, bool may_spoil)
{
    bit_list unselected = {0};
    if (may_spoil && host_chance(host, 15)) {
        list->count = host_pick(host, list->count + 1);
    } else if (may_spoil && host_chance(host, 10)) {
        add_noise(host, list, host_pick(host, 20));
    }
    add_noise(host, &unselected, host_chance(host, 5) ? host_pick(host, 12) : 0);
    host_transfer(host, &unselected, list);
}

enum { ICSET, DISCTL, BLKCTL, APCTL, MODESET, ADSET, ANY_BYTE };

/* Without its C bit. The odds lean towards a display that runs. */
static int bu9795_command(host *host, int which)
{
    const int any = host_pick(host, 128);
    switch (which) {
    case ICSET:
        return 0x68 | (any & (host_chance(host, 30) ? 7 : 4));
    case DISCTL:
        return 0x20 | (any & 0x1F);
    case BLKCTL:
        return 0x70 | (any & 7);
    case APCTL:
        return 0x7C | (host_chance(host, 40) ? any & 3 : 0);
    case MODESET:
        return 0x40 | (any & 0x1F) | (host_chance(host, 50) ? 8 : 0);
    case ADSET:
        return any & (host_chance(host, 50) ? 0x1F : 3);
    default:
        return any;
    }
}

void send_bu9795(host *host, bool whole)
{
    bit_list list = {0};
    const int count = whole ? ANY_BYTE : 1 + host_pick(host, 3);
    const bool has_data = whole || host_chance(host, 40);
    for (int i = 0; i < count; i++) {
        host_add(&list, i + 1 < count || (!has_data && host_chance(host, 70)), 1);
        host_add(&list, bu9795_command(host, whole ? i : host_pick(host, ANY_BYTE + 1)), 7);
    }
    add_noise(host, &list, has_data ? 4 * host_pick(host, whole ? 80 : 40) : 0);
    send(host, &list, !whole);
}

static const struct {
    int code, parameters, mask;
} bu97981_commands[] = {
    {0x82, 1, 15}, {0x83, 1, 63}, {0x84, 1, 7}, {0x87, 1, 63}, {0x88, 1, 31}, {0x89, 1, 7},
    {0x8A, 2, 63}, {0x8B, 2, 63}, {0x98, 1, 3}, {0x99, 1, 7},  {0x93, 0, 0},  {0x81, 1, 15},
    {0x90, 0, 0},  {0x91, 0, 0},  {0x92, 0, 0}, {0x93, 0, 0},  {0x81, 1, 15}, {0x98, 1, 3},
};

enum { BU97981_SETUP_COMMANDS = 12 }; /* the first ones, which write every register of the drive */

static void add_bu97981_command(host *host, bit_list *list, int which)
{
    const int code = bu97981_commands[which].code;
    host_add(list, code, 8);
    for (int i = 0; i < bu97981_commands[which].parameters; i++) {
        const int mask = host_chance(host, 8) ? 255 : bu97981_commands[which].mask;
        const int value = host_chance(host, 15) ? 255 * host_pick(host, 2) : host_pick(host, 256);
        host_add(list, (value & mask) | (code == 0x81 && host_chance(host, 60) ? 8 : 0), 8);
    }
}

void send_bu97981(host *host, bool whole)
{
    static const int writes[] = {0xA0, 0xC0, 0x9A};
    bit_list list = {0};
    const int count = whole ? BU97981_SETUP_COMMANDS : host_pick(host, 4);
    for (int i = 0; i < count; i++) {
        if (!whole && host_chance(host, 8)) {
            add_noise(host, &list, 8);
        }
        add_bu97981_command(host, &list, whole ? i : host_pick(host, COUNT_OF(bu97981_commands)));
    }
    if (count == 0 || whole || host_chance(host, 25)) {
        const int code = writes[host_pick(host, 3)];
        host_add(&list, code, 8);
        add_noise(host, &list, 4 * host_pick(host, code == 0x9A ? 14 : 70));
    }
    send(host, &list, !whole);
}
