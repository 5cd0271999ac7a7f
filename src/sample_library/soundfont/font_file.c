#include "sample_library/soundfont/font_file.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "io/file.h"
#include "io/lfs.h"
#include "io/path.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    CHUNK_HEADER_SIZE = 8,
    LIST_HEADER_SIZE = 12,
    CHUNK_LIMIT = 256,
    TABLE_LIMIT_MIB = 4, /* above what the format's 16-bit indices can reach */
};

typedef struct {
    char tag[5];
    size_t record_size;
} TableLayout;

static const TableLayout LAYOUTS[FONT_TABLE_COUNT] = {
    {"phdr", 38}, {"pbag", 4}, {"pgen", 4}, {"inst", 22}, {"ibag", 4}, {"igen", 4}, {"shdr", 46},
};

bool font_has_extension(const char *path) {
    const char *const extension = path_extension(path);
    return c_strcasecmp(extension, ".sf2") == 0 || c_strcasecmp(extension, ".sf3") == 0;
}

bool font_report_damage(Error *error, const char *what) {
    return error_set(error, "the SoundFont is damaged: %s; copy or download it again", what);
}

static bool read_at(const Font *font, uint64_t offset, void *bytes, size_t size, Error *error) {
    const ssize_t count = pread(font->descriptor, bytes, size, (off_t)offset);
    return count < 0 ? error_set_errno(error, "cannot read")
                     : (size_t)count == size || font_report_damage(error, "it is cut off");
}

uint8_t *font_read_bytes(const Font *font, FontBytes range, Error *error) {
    uint8_t *const bytes = memory_new((size_t)range.size + 1, 1, error);
    if (bytes != NULL && !read_at(font, range.offset, bytes, (size_t)range.size, error)) {
        free(bytes);
        return NULL;
    }
    return bytes;
}

static bool take_chunk(Font *font, const uint8_t *tag, FontBytes content, Error *error) {
    if (memcmp(tag, "smpl", 4) == 0) {
        font->sample_data = content;
    }
    for (FontTable table = 0; table < FONT_TABLE_COUNT; table++) {
        if (memcmp(tag, LAYOUTS[table].tag, 4) != 0) {
            continue;
        }
        if (content.size > (uint64_t)TABLE_LIMIT_MIB * MEBIBYTE) {
            return error_set(error, "its %s table is larger than the limit of %d MiB",
                             LAYOUTS[table].tag, TABLE_LIMIT_MIB);
        }
        const size_t record_size = LAYOUTS[table].record_size;
        if (font->tables[table] != NULL || content.size == 0 || content.size % record_size != 0) {
            return font_report_damage(error, "a table is repeated or has a wrong size");
        }
        font->tables[table] = font_read_bytes(font, content, error);
        font->counts[table] = (size_t)content.size / record_size - 1;
        return font->tables[table] != NULL;
    }
    return true;
}

/* Lists are entered as they come, since no tag occurs in two of them. RIFF pads a chunk to an even
 * size, but writers of compressed fonts do not; a tag never starts with a zero. */
static bool read_chunks(Font *font, uint64_t end, Error *error) {
    uint64_t at = LIST_HEADER_SIZE;
    for (size_t count = 0; at + CHUNK_HEADER_SIZE < end; count++) {
        uint8_t bytes[CHUNK_HEADER_SIZE + 1];
        if (count == CHUNK_LIMIT) {
            return error_set(error, "more than the limit of %d chunks", CHUNK_LIMIT);
        }
        if (!read_at(font, at, bytes, sizeof bytes, error)) {
            return false;
        }
        const size_t padding = at % 2 == 1 && bytes[0] == 0;
        const uint8_t *const header = bytes + padding;
        const FontBytes content = {at + padding + CHUNK_HEADER_SIZE, font_u32(header + 4)};
        if (content.offset + content.size > end) {
            return font_report_damage(error, "it is cut off");
        }
        if (!take_chunk(font, header, content, error)) {
            return false;
        }
        at = content.offset + (memcmp(header, "LIST", 4) == 0 ? 4 : content.size);
    }
    return true;
}

static bool read_font(Font *font, Error *error) {
    struct stat status;
    if (font->descriptor < 0 || fstat(font->descriptor, &status) != 0) {
        return error_set_errno(error, "cannot open");
    }
    uint8_t header[LIST_HEADER_SIZE] = {0};
    if (S_ISREG(status.st_mode) && status.st_size >= LIST_HEADER_SIZE &&
        !read_at(font, 0, header, sizeof header, error)) {
        return false;
    }
    if (memcmp(header, "RIFF", 4) != 0 || memcmp(header + CHUNK_HEADER_SIZE, "sfbk", 4) != 0) {
        return error_set(error, "not a SoundFont; if it is an archive, unpack it");
    }
    const uint64_t stated = (uint64_t)font_u32(header + 4) + CHUNK_HEADER_SIZE;
    const uint64_t size = (uint64_t)status.st_size;
    if (!read_chunks(font, stated < size ? stated : size, error)) {
        return false;
    }
    if (font->counts[FONT_PRESETS] == 0) {
        return stated > size ? font_report_damage(error, "it is cut off")
                             : error_set(error, "the SoundFont is empty: it has no presets");
    }
    for (FontTable table = 0; table < FONT_TABLE_COUNT; table++) {
        if (font->tables[table] == NULL) {
            return font_report_damage(error, "a table is missing");
        }
    }
    return true;
}

bool font_open(Font *font, const char *path, Error *error) {
    /* Without O_NONBLOCK, a named pipe would hang before it can be refused. */
    *font = (Font){.descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK)};
    return read_font(font, error) || (lfs_is_pointer(path) && lfs_report_pointer(error));
}

void font_close(const Font *font) {
    for (FontTable table = 0; table < FONT_TABLE_COUNT; table++) {
        free(font->tables[table]);
    }
    if (font->descriptor >= 0) {
        (void)close(font->descriptor);
    }
}

const uint8_t *font_record(const Font *font, FontTable table, size_t index) {
    return font->tables[table] + index * LAYOUTS[table].record_size;
}

FontName font_name(const Font *font, FontTable table, size_t index) {
    const uint8_t *const bytes = font_record(font, table, index);
    FontName name = {""};
    size_t length = 0;
    for (; length < sizeof name.text - 1 && bytes[length] != 0; length++) {
        name.text[length] =
            (char)(bytes[length] >= ' ' && bytes[length] <= '~' ? bytes[length] : '_');
    }
    while (length > 0 && name.text[length - 1] == ' ') {
        name.text[--length] = '\0';
    }
    return name;
}
