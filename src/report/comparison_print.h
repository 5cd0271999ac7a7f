/* A comparison as text, as JSON or on the page. A failure to write shows in ferror. */
#ifndef GLOOO_REPORT_COMPARISON_PRINT_H
#define GLOOO_REPORT_COMPARISON_PRINT_H

#include "report/comparison.h"

#include <stdio.h>

void comparison_print_text(FILE *stream, const Comparison *comparison, const char *model_path);
void comparison_print_json(FILE *stream, const Comparison *comparison, const char *model_path);
void section_comparison(FILE *stream, const Comparison *comparison);

#endif
