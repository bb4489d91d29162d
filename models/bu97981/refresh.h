/* Sets BU97981's LCD drive and PWM from its registers and its input pins. */
#ifndef MODELS_BU97981_REFRESH_H
#define MODELS_BU97981_REFRESH_H

#include "models/bu97981/bu97981.h"

/* Call it after either has changed. */
void bu97981_refresh(bu97981 *self);

#endif
