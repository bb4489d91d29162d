#include "traces/wiring/wiring.h"

bool wiring_uses(const wiring *wiring, size_t channel)
{
    for (input_id input = 0; input < INPUT_COUNT; input++) {
        if (wiring->wires[input].channel == (int32_t)channel) {
            return true;
        }
    }
    return false;
}

wire_origin wiring_origin(const wiring *wiring)
{
    wire_origin origin = WIRE_OPEN;
    for (input_id input = 0; input < INPUT_COUNT; input++) {
        if (wiring->wires[input].origin > origin) {
            origin = wiring->wires[input].origin;
        }
    }
    return origin;
}

const char *wire_origin_text(wire_origin origin)
{
    static const char *const texts[] = {
        [WIRE_OPEN] = "nothing",
        [WIRE_BY_MAP] = "--map",
        [WIRE_BY_PIN_NAME] = "the channels' names",
        [WIRE_BY_SAVED_SETUP] = "the file's SPI set-up",
        [WIRE_BY_USUAL_NAME] = "the channels' names",
        [WIRE_BY_BEHAVIOUR] = "the signals' behaviour",
    };
    return texts[origin];
}
