/* Pieces of a web page. A failure to write shows in ferror. */
#ifndef GLOOO_REPORT_HTML_H
#define GLOOO_REPORT_HTML_H

#include "io/mp3_encoder.h"

#include <stdio.h>

/* Markup of our own. Users' text goes through html_text. */
void html_print(FILE *stream, const char *format, ...) PRINTF_LIKE(2);

/* Safe in elements and quoted attributes. What is not UTF-8, or controls, becomes U+FFFD. */
void html_text(FILE *stream, const char *text);

/* A data URL, which needs no escaping. */
void html_mp3_url(FILE *stream, Mp3 clip);

/* A section has a heading, an explanation and a grid for its figures. */
void html_begin_section(FILE *stream, const char *id, const char *title, const char *explanation);
void html_end_section(FILE *stream);

void html_style(FILE *stream);

#endif
