/* .bus scripts: pressing keys, and reading them over the bus. */
#include "traces/formats/script.h"

#include "sim/clock.h"

#define READ_HALF_PERIOD_PS MICROSECONDS(2) /* SDO is slow */
enum { BOUNCE_LIMIT = 8 };

/* A number below `limit`, the same for a seed on every machine. */
static int64_t random_below(uint64_t *seed, int64_t limit)
{
    *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return scale_down((int64_t)(*seed >> 33), limit, INT64_C(1) << 31);
}

static void drive_keys(const script *script, key_set keys, bool closed)
{
    for (; keys != 0; keys &= keys - 1) {
        master_drive(&script->master, (input_id)(INPUT_KEY1 + lowest_bit(keys)), closed);
    }
}

/* The contacts go to their new state, then chatter from one to eight times within the bounce. */
static bool move_keys(script *script, char *rest, bool closed)
{
    key_set keys = 0;
    int64_t bounce_ps = 0;
    int64_t seed = 1;

    if (!part_has_keys(script->part)) {
        return SCRIPT_FAIL(script, "this needs a part with keys");
    }

    for (const char *word = script_word(&rest); word; word = script_word(&rest)) {
        const char *const bounce = script_setting(word, "bounce");
        const char *const seeded = script_setting(word, "seed");
        unsigned key;
        if (key_find(script->part, word, &key)) {
            keys |= UINT32_C(1) << key;
        } else if (!(bounce && parse_time(bounce, &bounce_ps)) &&
                   !(seeded && parse_integer(seeded, 0, INT32_MAX, &seed))) {
            return SCRIPT_FAIL(script,
                               "expected a key from 1 to %u, bounce=TIME or seed=N, not '%.40s'",
                               part_key_count(script->part), word);
        }
    }
    if (keys == 0) {
        return SCRIPT_FAIL(script, "this needs a key from 1 to %u", part_key_count(script->part));
    }
    const int64_t start_ps = script->master.now_ps;
    uint64_t state = (uint64_t)seed * UINT64_C(0x9E3779B97F4A7C15);
    const int64_t flips = bounce_ps ? 2 * (1 + random_below(&state, BOUNCE_LIMIT)) : 0;
    drive_keys(script, keys, closed);
    if (!script_wait(script, bounce_ps)) {
        return false;
    }
    for (int64_t flip = 0; flip < flips; flip++) {
        script->master.now_ps =
            start_ps + bounce_ps / flips * flip + random_below(&state, bounce_ps / flips);
        drive_keys(script, keys, flip % 2 ? closed : !closed);
    }
    script->master.now_ps = start_ps + bounce_ps;
    return true;
}

bool script_press(script *script, char *rest)
{
    return move_keys(script, rest, true);
}

bool script_let_go(script *script, char *rest)
{
    return move_keys(script, rest, false);
}

/* Whole bytes, with room for the dummy bit that a clock idling low reads first. */
bool script_read_keys(script *script, char *rest)
{
    const int64_t half_period_ps = script->master.half_period_ps;

    if (!part_has_keys(script->part) || script_word(&rest)) {
        return SCRIPT_FAIL(script, "read stands alone on its line, and needs a part with keys");
    }
    script->master.half_period_ps = max64(half_period_ps, READ_HALF_PERIOD_PS);
    script_select(script, script->part->family->frames->read_code);
    for (int bits_read = 0; bits_read <= script->trace->options.setup->layout->key_read.length;
         bits_read += 8) {
        master_bits(&script->master, 0, 8);
    }
    const bool released = script_release(script);
    script->master.half_period_ps = half_period_ps;
    return released;
}
