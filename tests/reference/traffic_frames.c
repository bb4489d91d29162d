/* Frames that are drawn afresh each time, and sent in any order. */
#include "tests/reference/host.h"

void random_bits(host *host, int *bits, int count)
{
    for (int i = 0; i < count; i++) {
        bits[i] = host_pick(host, 2);
    }
}

void put_number(int *bits, int count, int value)
{
    for (int i = 0; i < count; i++) {
        bits[i] = value >> (count - 1 - i) & 1;
    }
}

void send_any_frames(host *host, int frames, bool whole,
                     void (*send)(struct host *host, int dd, bool may_spoil))
{
    int order[4] = {0, 1, 2, 3};
    for (int i = frames - 1; i > 0; i--) {
        const int other = host_pick(host, i + 1);
        const int dd = order[i];
        order[i] = order[other];
        order[other] = dd;
    }
    const int count = whole || frames == 1 ? frames : 1 + host_pick(host, 3);
    for (int i = 0; i < count; i++) {
        send(host, order[i], !whole);
    }
}
