/* Random frames and key reads for the Sanyo parts. */
#include "tests/reference/host.h"
#include "tests/reference/sanyo.h"

/* Gives a field a value other than 0, `percent` times in a hundred. */
static void draw(host *host, int *bits, sanyo_place place, int percent)
{
    if (place.count) {
        const int value = 1 + host_pick(host, (1 << place.count) - 1);
        put_number(bits + place.first - 1, place.count, host_chance(host, percent) ? value : 0);
    }
}

/* The bits of a frame's end, which hold DD and the controls, are the likeliest to be all there is.
 */
static int bits_left_out(host *host, const sanyo_chip *chip)
{
    /* Only the first write after a reset can leave a control field unknown. */
    const bool is_first = host->duel.ref.bus.shift[REF_LONGEST_FRAME - 1] == UNKNOWN;
    if (host_chance(host, is_first ? 50 : 6)) {
        return chip->length - host_pick(host, 14);
    }
    return chip->takes_short_frames && host_chance(host, 25) ? host_pick(host, chip->length) : 0;
}

static void send_frame(host *host, int dd, bool may_spoil)
{
    const sanyo_chip *const chip = host->part->family->sanyo;
    const bool dirty_padding = host_chance(host, 30);
    int bits[REF_LONGEST_FRAME] = {0};
    random_bits(host, bits,
                dirty_padding || dd >= chip->frames ? chip->length : chip->display_bits[dd]);
    if (dd == 0) {
        draw(host, bits, chip->sleep, 30);
        draw(host, bits, chip->k, 50);
        draw(host, bits, chip->p, 80);
        draw(host, bits, chip->sc, 15);
        draw(host, bits, chip->dr, 50);
    }
    if (chip->frames > 1) {
        put_number(bits + chip->length - 2, 2, dd);
    }
    const int first = may_spoil ? bits_left_out(host, chip) : 0;
    send_frame_bits(host, chip->code, bits + first, chip->length - first, dd, may_spoil);
}

void send_sanyo(host *host, bool whole)
{
    const int frames = host->part->family->sanyo->frames;
    if (!whole && host_chance(host, 25)) {
        /* A set in its usual order, which may end a reset although some of it is spoilt. */
        for (int dd = 0; dd < frames; dd++) {
            send_frame(host, dd, true);
        }
        return;
    }
    /* DD=11 is sent to the part that lacks it too. */
    send_any_frames(host, whole || frames == 1 ? frames : 4, whole, send_frame);
}

void send_sanyo_read(host *host)
{
    bit_list clocks = {.count = host_chance(host, 60) ? 32 : host_pick(host, 70)};
    random_bits(host, clocks.bits, clocks.count);
    send_coded(host, 0x43, &clocks, true);
}
