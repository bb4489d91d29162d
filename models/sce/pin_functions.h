/* Which function the control data gives each segment pin. */
#ifndef MODELS_SCE_PIN_FUNCTIONS_H
#define MODELS_SCE_PIN_FUNCTIONS_H

#include "models/sce/sce.h"

typedef enum { PORT_GPO, PORT_PWM, PORT_PWMIN, PORT_UNKNOWN } port_kind;

unsigned sce_port_count(const sce_chip *self);
port_kind sce_port_kind(const sce_chip *self, unsigned port); /* `port` counts from 0 */
bool sce_has_port(const sce_chip *self, port_kind kind);

/* The ports whose bit of PG or EP is 1. P1 is bit 0. */
unsigned sce_selected_ports(const sce_chip *self, field_role role);

/* The KS lines that scan keys. KS1 is bit 0. */
uint8_t sce_key_lines(const sce_chip *self);

/* The segment pins that are inputs now, and those that drive the glass, a bit each. */
segment_set sce_input_pins(const sce_chip *self);
segment_set sce_segment_pins(const sce_chip *self);

/* The pins that may be segments or not, because P or KM is unknown. */
segment_set sce_unknown_pins(const sce_chip *self);

#endif
