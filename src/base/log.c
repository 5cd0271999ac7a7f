#include "base/log.h"

#include "base/c_locale.h"
#include "base/utf8.h"

#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    LINE_SIZE = 2048,
    ESCAPE_LENGTH = 4, /* also the longest UTF-8 sequence */
};

void log_escape(const char *text, char *escaped, size_t size) {
    size_t used = 0;
    while (*text != '\0' && used + ESCAPE_LENGTH < size) {
        uint32_t code = 0;
        const size_t length = utf8_decode(text, &code);
        if (length == 0 || utf8_is_control(code)) {
            (void)c_snprintf(escaped + used, size - used, "\\x%02x", (unsigned char)*text++);
            used += ESCAPE_LENGTH;
        } else {
            memcpy(escaped + used, text, length);
            used += length;
            text += length;
        }
    }
    escaped[used] = '\0';
}

static void print_line(const Log *log, const char *kind, const char *message) {
    if (log->never_waits && poll(&(struct pollfd){STDERR_FILENO, POLLOUT, 0}, 1, 0) == 0) {
        return;
    }
    char escaped[2 * LINE_SIZE];
    log_escape(message, escaped, sizeof escaped);
    (void)c_fprintf(stderr, "%s: %s%s\n", log->program, kind, escaped);
}

VPRINTF_LIKE(3)
static void print_formatted(const Log *log, const char *kind, const char *format,
                            va_list arguments) {
    char message[LINE_SIZE];
    (void)c_vsnprintf(message, sizeof message, format, arguments);
    print_line(log, kind, message);
}

void log_notice(const Log *log, const char *format, ...) {
    if (log->quiet) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    print_formatted(log, "", format, arguments);
    va_end(arguments);
}

void log_warning(const Log *log, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    print_formatted(log, "warning: ", format, arguments);
    va_end(arguments);
}

int log_failure(const Log *log, const Error *error) {
    print_line(log, "error: ", error->message);
    return EXIT_FAILURE;
}
