/* Random frames for the made-up part. Its padding is as random as its display bits. */
#include "tests/reference/big90.h"
#include "tests/reference/host.h"

static void send_frame(host *host, int dd, bool may_spoil)
{
    int bits[BIG90_FRAME_BITS];
    random_bits(host, bits, BIG90_FRAME_BITS);
    bits[BIG90_SC] = host_chance(host, 15);
    bits[BIG90_BU] = host_chance(host, 20);
    put_number(bits + BIG90_DD, 2, dd);
    const int first =
        may_spoil && host_chance(host, 8) ? BIG90_FRAME_BITS - host_pick(host, 18) : 0;
    send_frame_bits(host, BIG90_CODE, bits + first, BIG90_FRAME_BITS - first, dd, may_spoil);
}

void send_big90(host *host, bool whole)
{
    send_any_frames(host, 4, whole, send_frame);
}
