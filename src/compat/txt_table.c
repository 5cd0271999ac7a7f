#include "compat/txt_table.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "base/number.h"
#include "compat/layout.h"
#include "io/lfs.h"
#include "io/path.h"
#include "io/text.h"

#include <stdlib.h>
#include <string.h>

static const double LARGEST_VALUE = 1e12;

static bool parse_cell(const char *cell, float *value) {
    double number = 0.0;
    const char *const word = cell + strspn(cell, "+-");
    if (!number_parse(cell, &number) && c_strcasecmp(word, "nan") != 0 &&
        c_strcasecmp(word, "inf") != 0) {
        return false;
    }
    *value = number > 0.0 && number < LARGEST_VALUE ? (float)number : 0.0F;
    return true;
}

/* The original ends each row with a semicolon. Beside points, a comma is no decimal mark. */
static const char *separators_of(const char *line) {
    return strchr(line, '.') != NULL ? " \t;\"," : " \t;\"";
}

/* Stores the cells if `row` is within the limit. `width` is 0 for an empty row or a title. */
static bool read_row(char *line, TxtTable *table, size_t row, size_t *width, Error *error) {
    const char *const separators = separators_of(line);
    *width = 0;
    for (const char *cell = strtok_r(line, separators, &line); cell != NULL;
         cell = strtok_r(NULL, separators, &line)) {
        float value = 0.0F;
        if (!parse_cell(cell, &value)) {
            return (table->width == 0 && *width == 0) ||
                   error_set(error, "'%.40s' is no number", cell);
        }
        if (row < table->row_limit && *width < table->column_count) {
            txt_table_column(table, *width)[row] = value;
        }
        ++*width;
    }
    if (*width > 0 && table->width > 0 && *width != table->width) {
        return error_set(error, "the row has %zu values, and the first has %zu", *width,
                         table->width);
    }
    return true;
}

static bool read_rows(const char *path, Lines lines, TxtTable *table, Error *error) {
    size_t skipped = 0;
    for (char *line = text_next_line(&lines); line != NULL && table->row_count < table->row_limit;
         line = text_next_line(&lines)) {
        const bool is_wanted = skipped == table->first_row;
        size_t width = 0;
        if (!read_row(line, table, is_wanted ? table->row_count : table->row_limit, &width,
                      error)) {
            const Error cause = *error;
            return error_set(error, "%s:%zu: %s; " DAMAGE_ADVICE, path, lines.number,
                             cause.message);
        }
        if (width > 0) {
            table->width = width;
            ++*(is_wanted ? &table->row_count : &skipped);
        }
    }
    return table->width > 0 || error_set(error, "%s: no row of numbers; " DAMAGE_ADVICE, path);
}

ReadingResult txt_table_read(const char *path, TxtTable *table, Error *error) {
    if (!path_is_file(path)) {
        error_set(error, "%s: the file is missing", path);
        return READING_UNUSABLE;
    }
    if (lfs_is_pointer(path)) {
        lfs_report_pointer(error);
        error_prefix(error, "%s", path);
        return READING_UNUSABLE;
    }
    table->values = memory_new(table->column_count * table->row_limit, sizeof(float), error);
    char *const text = table->values != NULL ? text_read(path, TXT_LIMIT_MIB, error) : NULL;
    const bool read = text != NULL && read_rows(path, (Lines){.rest = text}, table, error);
    free(text);
    return read ? READING_DONE : READING_FAILED;
}
