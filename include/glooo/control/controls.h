/* The one table that describes every control. */
#ifndef GLOOO_CONTROL_CONTROLS_H
#define GLOOO_CONTROL_CONTROLS_H

#include "glooo/control/event.h"

/* The value that a control with one argument starts with. NAN where the model decides. */
float control_default(ControlId control);

#endif
