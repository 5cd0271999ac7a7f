#include "glooo/control/controls.h"
#include "glooo/control/score.h"

#include <float.h>
#include <stdlib.h>

/* As few digits as will do, so that 0.1 reads 0.1. */
static void print_number(FILE *stream, float value, double scale) {
    char text[32];
    int digits = FLT_DIG;
    do {
        (void)snprintf(text, sizeof text, "%.*g", digits, value * scale);
    } while ((float)(strtod(text, NULL) / scale) != value && ++digits <= DBL_DIG);
    (void)fprintf(stream, " %s", text);
}

void score_print_event(FILE *stream, const Event *event, float intensity_scale) {
    if (event->part > 0) {
        (void)fprintf(stream, "/voice/%u", event->part);
    }
    (void)fputs(control_get(event->control)->address, stream);
    const char *choice = control_choice_name(event->control, event->values[0]);
    for (size_t i = 0; i < control_argument_count(event->control); i++) {
        if (i == 0 && choice) {
            (void)fprintf(stream, " %s", choice);
        } else {
            print_number(stream, event->values[i],
                         event->control == CONTROL_INTENSITY ? intensity_scale : 1);
        }
    }
    (void)fputc('\n', stream);
}
