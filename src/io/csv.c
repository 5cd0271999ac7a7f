#include "io/csv.h"

#include "base/c_locale.h"
#include "io/text.h"

#include <string.h>

typedef struct {
    RowCursor *cursor;
    Row *row;
    size_t used; /* of the row's text */
    char delimiter;
} Splitter;

static bool append(Splitter *splitter, char character, Error *error) {
    if (splitter->used == ROW_TEXT_LIMIT) {
        return error_set(error, "the row is longer than the limit of %d bytes", ROW_TEXT_LIMIT);
    }
    splitter->row->text[splitter->used++] = character;
    return true;
}

static bool read_quoted(Splitter *splitter, Error *error) {
    RowCursor *const cursor = splitter->cursor;
    for (cursor->rest++; *cursor->rest != '\0'; cursor->rest++) {
        if (*cursor->rest == '"' && *++cursor->rest != '"') {
            return true;
        }
        cursor->line += *cursor->rest == '\n';
        if (!append(splitter, *cursor->rest, error)) {
            break;
        }
    }
    return error_set(error, "a quotation mark is not closed");
}

static bool ends_cell(char character, char delimiter) {
    return character == '\0' || character == '\n' || character == delimiter ||
           (delimiter == ' ' && c_isblank(character));
}

static bool read_cell(Splitter *splitter, Error *error) {
    RowCursor *const cursor = splitter->cursor;
    cursor->rest += strspn(cursor->rest, splitter->delimiter == '\t' ? " " : " \t");
    if (*cursor->rest == '"' && !read_quoted(splitter, error)) {
        return false;
    }
    while (!ends_cell(*cursor->rest, splitter->delimiter)) {
        if (!append(splitter, *cursor->rest++, error)) {
            return false;
        }
    }
    return append(splitter, '\0', error);
}

bool csv_read_row(RowCursor *cursor, char delimiter, Row *row, Error *error) {
    Splitter splitter = {.cursor = cursor, .row = row, .delimiter = delimiter};
    row->count = 0;
    for (size_t index = 0;; index++) {
        const size_t start = splitter.used;
        if (!read_cell(&splitter, error)) {
            return false;
        }
        const char *const cell = text_trim(row->text + start);
        if (*cell == '\0') {
            splitter.used = start;
        } else if (index >= CELL_LIMIT) {
            return error_set(error, "more than the limit of %d columns", CELL_LIMIT);
        } else {
            while (row->count < index) {
                row->cells[row->count++] = "";
            }
            row->cells[row->count++] = cell;
        }
        if (*cursor->rest == '\0' || *cursor->rest == '\n') {
            csv_skip_line(cursor);
            return true;
        }
        cursor->rest++;
    }
}

void csv_skip_line(RowCursor *cursor) {
    cursor->rest += strcspn(cursor->rest, "\n");
    cursor->rest += *cursor->rest == '\n';
    cursor->line++;
}

const char *csv_at(const Row *row, size_t index) {
    return index < row->count ? row->cells[index] : "";
}
