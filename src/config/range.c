#include "config/range.h"

#include <stdlib.h>
#include <string.h>

/* Returns 0 where no number stands. */
static long long take_number(const char **text) {
    char *end = NULL;
    const long long number = strtoll(*text, &end, 10);
    *text = end + strspn(end, " ");
    return number;
}

bool range_parse(const char *text, uint32_t max, NumberRange *range) {
    const long long first = take_number(&text);
    long long last = first;
    if (*text == '-') {
        text++;
        last = take_number(&text);
    }
    *range = (NumberRange){(uint32_t)first, (uint32_t)last};
    return *text == '\0' && first >= 1 && last >= first && last <= max;
}
