/* Random frames and key reads for BU91510 and BU97601. */
#include "tests/reference/host.h"
#include "tests/reference/sce.h"

/* Draws a field afresh, `percent` times in a hundred. */
static void vary(host *host, int percent, int *field, int value)
{
    if (host_chance(host, percent)) {
        *field = value;
    }
}

/* The odds lean towards a display that runs, and short periods, of which a run sees more. */
static void vary_fields(host *host, int percent)
{
    sce_fields *const is = &host->fields;
    const bool big = is_bu97601(host->part);
    vary(host, percent, &is->p, host_pick(host, big ? 32 : 8));
    vary(host, percent, &is->dr, host_pick(host, 2));
    vary(host, percent, &is->dt, host_pick(host, big ? 4 : 2));
    vary(host, percent, &is->fc, host_pick(host, big ? 128 : 8));
    vary(host, percent, &is->oc, host_chance(host, 20));
    vary(host, percent, &is->sc, host_chance(host, 15));
    vary(host, percent, &is->bu, host_chance(host, 25) ? 1 + host_pick(host, big ? 7 : 1) : 0);
    vary(host, percent, &is->pf, host_chance(host, 50) ? 15 : host_pick(host, 16));
    vary(host, percent, &is->km, host_pick(host, host_chance(host, 50) ? 2 : 8));
    vary(host, percent, &is->fl, host_pick(host, 2));
    vary(host, percent, &is->ct, host_pick(host, 16));
    for (int port = 0; port < 6; port++) {
        const int ends[] = {0, big ? 256 : 63, big ? 511 : 62, 1};
        vary(host, percent, &is->pg[port], host_pick(host, 2));
        vary(host, percent, &is->w[port],
             host_chance(host, 25) ? ends[host_pick(host, 4)] : host_pick(host, big ? 280 : 64));
    }
    for (int port = 0; port < 16; port++) {
        vary(host, percent, &is->ep[port], host_chance(host, 12));
    }
    for (int i = 0; i < REF_DISPLAY_BITS; i++) {
        vary(host, percent, &is->d[i], host_pick(host, 2));
    }
}

void send_coded(host *host, int code, const bit_list *payload, bool may_spoil)
{
    bit_list before = {0};
    if (host_chance(host, 10)) {
        host_add(&before, host_pick(host, 256), 5);
    }
    if (may_spoil && host_chance(host, 8)) {
        code ^= 1 << host_pick(host, 8);
    }
    for (int i = may_spoil && host_chance(host, 5) ? host_pick(host, 9) : 0; i < 8; i++) {
        host_add(&before, code >> i, 1);
    }
    host_transfer(host, &before, payload);
}

void send_frame_bits(host *host, int code, const int *bits, int length, int dd, bool may_spoil)
{
    bit_list list = {0};
    int first = 0;
    int end = length;
    switch (may_spoil ? host_pick(host, 30) : -1) {
    case 0:
        first = host_pick(host, length + 1);
        break;
    case 1:
        end = length ? host_pick(host, length) : 0;
        break;
    case 2:
        host_add(&list, host_pick(host, 1 << 20), 1 + dd * 6);
        break;
    default:
        break;
    }
    for (int i = first; i < end; i++) {
        host_add(&list, bits[i], 1);
    }
    send_coded(host, code, &list, may_spoil);
}

static void send_frame(host *host, int dd, bool may_spoil)
{
    int bits[REF_FRAME_BITS];
    const bool dirty_padding = host_chance(host, 30);
    for (int i = 0; i < REF_FRAME_BITS; i++) {
        bits[i] = dirty_padding && host_chance(host, 50);
    }
    sce_encode(host->part, &host->fields, dd, bits);
    send_frame_bits(host, is_bu97601(host->part) ? 0x46 : 0x41, bits, REF_FRAME_BITS, dd,
                    may_spoil);
}

void send_sce(host *host, bool whole)
{
    const int first = host_chance(host, 40) ? 0 : host_pick(host, 4);
    const int count = whole ? 4 : 1 + host_pick(host, 2);
    const int stride = host_chance(host, 50) ? 1 : 3;
    vary_fields(host, whole ? 100 : 20);
    for (int i = 0; i < count; i++) {
        send_frame(host, (first + i * stride) % 4, !whole);
    }
}

void send_key_read(host *host)
{
    const bit_list clocks = {.count = host_chance(host, 70) ? 24 : host_pick(host, 40)};
    send_coded(host, 0x43, &clocks, true);
}
