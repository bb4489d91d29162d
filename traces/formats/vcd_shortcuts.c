/* The tables by which the fast paths know identifiers and numbers. */
#include <stdlib.h>

#include "traces/formats/vcd_fast.h"

enum { NEIGHBOURS = 4 };

static void enter_variable(uint16_t table[ID_KEYS], const vcd_variable *variable)
{
    const char *const id = variable->id;
    const uint16_t entry = (uint16_t)(variable->channel + 1); /* the last of all wraps to none */
    char key[sizeof(uint64_t)] = {id[0], id[1]};

    if (id[1] == '\0') {
        for (const char *space = "\n\r \t"; *space; space++) {
            key[1] = *space;
            table[id_key(key)] = entry;
        }
    } else if (id[2] == '\0') {
        table[id_key(key)] = entry;
    }
}

struct vcd_shortcuts *vcd_shortcuts_create(const vcd_reader *reader)
{
    struct vcd_shortcuts *const shortcuts = calloc(1, sizeof *shortcuts);

    for (size_t i = 0; shortcuts && i < reader->slot_count; i++) {
        const vcd_variable *const variable = &reader->slots[i];
        if (variable->id && variable->width == 1) {
            enter_variable(variable->real ? shortcuts->reals : shortcuts->wires, variable);
        }
    }
    return shortcuts;
}

/* Numbers that share a place take the free ones behind it, so that they do not evict each other. */
const known_number *vcd_learn_number(struct vcd_shortcuts *shortcuts, size_t place,
                                     const uint64_t key[2], const char *text, size_t length)
{
    known_number *chosen = &shortcuts->numbers[place];
    char digits[sizeof chosen->text + 1] = "";
    double value;

    for (size_t i = 0; i < NEIGHBOURS; i++) {
        known_number *const each = &shortcuts->numbers[(place + i) % COUNT_OF(shortcuts->numbers)];
        if (each->text[0] == key[0] && each->text[1] == key[1]) {
            return each;
        }
        if (each->text[0] == 0) {
            chosen = each;
            break;
        }
    }
    memcpy(digits, text, length);
    if (!vcd_number(digits, &value)) {
        return NULL;
    }
    *chosen = (known_number){.text = {key[0], key[1]}, .value = vcd_volts(value)};
    return chosen;
}
