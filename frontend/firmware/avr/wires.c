/* Which pin of the MCU goes to which of the chip, and what it drives. */
#include "frontend/firmware/avr/board.h"

#include <ctype.h>
#include <string.h>

static bool read_pin(const board *self, const char *name, avr_pin *pin)
{
    pin->inverted = name[0] == '!';
    name += pin->inverted;
    const int port =
        toupper((unsigned char)name[0]) == 'P' ? toupper((unsigned char)name[1]) - 'A' : -1;

    if (port < 0 || port >= PORT_COUNT || !self->ports[port].irqs || name[2] < '0' ||
        name[2] > '7' || name[3]) {
        return FAIL(self->trace->error, "--map: %s has no pin '%.20s'; write pins as PB2",
                    self->options->mcu, name);
    }
    pin->port = (char)('A' + port);
    pin->bit = (uint8_t)(name[2] - '0');
    return true;
}

static bool read_entry(board *self, const part *part, char *value)
{
    const char *const name = text_trim(text_split(&value, '='));
    input_id input;

    if (value && part_has_keys(part) && text_equal(name, "SDO")) {
        return read_pin(self, text_trim(value), &self->sdo);
    }
    if (!value || !input_find(part, name, &input) || input >= INPUT_KEY1) {
        return FAIL(self->trace->error,
                    "--map: '%.20s' is no pin of %s that an MCU can be wired to", name, part->name);
    }
    return read_pin(self, text_trim(value), &self->inputs[input]);
}

bool wires_read(board *self, const part *part)
{
    for (const char *at = self->options->map; at && *at; at += *at == ',') {
        char entry[64] = "";
        append_text(entry, sizeof entry, "%.*s", (int)strcspn(at, ","), at);
        if (!read_entry(self, part, entry)) {
            return false;
        }
        at += strcspn(at, ",");
    }
    for (input_id input = 0; input < BUS_INPUTS; input++) {
        if (!self->inputs[input].port) {
            return FAIL(self->trace->error, "--map must wire %s, as in --map %s=PB2,SCL=PB5,%s=PB3",
                        input_name(part, input).text, input_name(part, INPUT_SELECT).text,
                        input_name(part, INPUT_DATA).text);
        }
    }
    return true;
}

/* An input reads high with its pull-up on, and floats without. */
logic_level pin_level(const board *self, avr_pin pin)
{
    const avr_port *const port = &self->ports[pin.port - 'A'];
    bool high = bit(port->output, pin.bit);

    if (!bit(port->direction, pin.bit) && !high) {
        return LOGIC_Z;
    }
    if (bit(port->direction, pin.bit) && spi_is_master(self)) {
        high = same_pin(pin, self->spi.sck)    ? self->spi.sck_level
               : same_pin(pin, self->spi.mosi) ? self->spi.mosi_level
                                               : high;
    }
    return high != pin.inverted ? LOGIC_HIGH : LOGIC_LOW;
}
