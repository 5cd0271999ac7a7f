#include "io/sound_writer.h"

#include "base/c_locale.h"
#include "base/memory.h"
#include "io/atomic_file.h"
#include "io/path.h"
#include "io/write_cursor.h"

#include <errno.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    HEADER_ROOM = 65536,
    PIECE_FRAMES = 4096, /* the Vorbis encoder keeps a whole write on its stack */
};

struct SoundWriter {
    /* libsndfile overlooks failed writes in its encoders and on closing, so we do the writing. */
    WriteCursor cursor;
    char *path;
    AtomicFile *output;
    SNDFILE *file;
    SF_INFO info;
    uint64_t sample_count;
    int write_errno;
    sf_count_t mask_offset; /* of a WAV header's loudspeaker mask; 0 if it has none */
};

static const struct {
    const char *extension;
    int format;
} FORMATS[] = {
    {"", SF_FORMAT_RF64 | SF_FORMAT_FLOAT},
    {".wav", SF_FORMAT_RF64 | SF_FORMAT_FLOAT},
    {".rf64", SF_FORMAT_RF64 | SF_FORMAT_FLOAT},
    {".w64", SF_FORMAT_W64 | SF_FORMAT_FLOAT},
    {".caf", SF_FORMAT_CAF | SF_FORMAT_FLOAT},
    {".aif", SF_FORMAT_AIFF | SF_FORMAT_FLOAT},
    {".aiff", SF_FORMAT_AIFF | SF_FORMAT_FLOAT},
    {".flac", SF_FORMAT_FLAC | SF_FORMAT_PCM_24},
    {".ogg", SF_FORMAT_OGG | SF_FORMAT_VORBIS},
    {".mp3", SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III},
};

static sf_count_t find_mask(const uint8_t *header, size_t size) {
    static const uint8_t EXTENSIBLE[] = {'f', 'm', 't', ' ', 40, 0, 0, 0, 0xFE, 0xFF};
    enum {
        MASK_IN_CHUNK = 28
    };
    const uint8_t *const chunk = memmem(header, size, EXTENSIBLE, sizeof EXTENSIBLE);
    return chunk != NULL ? chunk - header + MASK_IN_CHUNK : 0;
}

/* A failure is kept in write_errno and hidden from libsndfile, which would leak its Vorbis encoder.
 */
static sf_count_t file_write(const void *bytes, sf_count_t size, void *context) {
    SoundWriter *const writer = context;
    if (writer->cursor.position == 0 &&
        (writer->info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_RF64) {
        writer->mask_offset = find_mask(bytes, (size_t)size);
    }
    sf_count_t done = 0;
    while (done < size && writer->write_errno == 0) {
        const ssize_t count =
            pwrite(atomic_file_descriptor(writer->output), (const char *)bytes + done,
                   (size_t)(size - done), writer->cursor.position + done);
        if (count >= 0) {
            done += count;
        } else if (errno != EINTR) {
            writer->write_errno = errno;
        }
    }
    write_cursor_advance(&writer->cursor, size);
    return size;
}

static bool report_failure(const SoundWriter *writer, const char *cause, Error *error) {
    errno = writer->write_errno;
    return errno != 0 ? error_set_errno(error, "%s: cannot write", writer->path)
                      : error_set_code(error, GLOOO_ERROR_SYSTEM, "%s: cannot write: %s",
                                       writer->path, cause);
}

/* libsndfile would refuse another rate too, but leaks its encoder when it does. */
static bool check_mp3_rate(const SoundWriter *writer, Error *error) {
    static const int RATES_HZ[] = {8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000};
    bool fits = (writer->info.format & SF_FORMAT_TYPEMASK) != SF_FORMAT_MPEG;
    for (size_t i = 0; i < COUNT_OF(RATES_HZ); i++) {
        fits = fits || writer->info.samplerate == RATES_HZ[i];
    }
    return fits || error_set(error, "%s: MP3 has no rate of %d Hz; use 44100 or 48000, or .wav",
                             writer->path, writer->info.samplerate);
}

static bool choose_format(SoundWriter *writer, Error *error) {
    const char *const extension = path_extension(writer->path);
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        if (c_strcasecmp(extension, FORMATS[i].extension) == 0) {
            writer->info.format = FORMATS[i].format;
            return sf_format_check(&writer->info) ||
                   error_set(error, "%s: this format cannot hold %d channels; use .wav",
                             writer->path, writer->info.channels);
        }
    }
    return error_set(error, "%s: unknown sound format; use .wav, .flac, .aiff, .caf, .ogg or .mp3",
                     writer->path);
}

static bool open_file(SoundWriter *writer, Error *error) {
    SF_VIRTUAL_IO io = write_cursor_io(file_write);
    writer->file = sf_open_virtual(&io, SFM_WRITE, &writer->info, writer);
    if (writer->file == NULL) {
        return report_failure(writer, sf_strerror(NULL), error);
    }
    /* The PEAK chunk holds the time of writing. RF64 has none, and this call would add one. */
    if ((writer->info.format & SF_FORMAT_TYPEMASK) != SF_FORMAT_RF64) {
        (void)sf_command(writer->file, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    } else if (c_strcasecmp(path_extension(writer->path), ".rf64") != 0) {
        (void)sf_command(writer->file, SFC_RF64_AUTO_DOWNGRADE, NULL, SF_TRUE);
    }
    (void)sf_command(writer->file, SFC_SET_CLIPPING, NULL, SF_TRUE);
    return true;
}

SoundWriter *sound_writer_open(const char *path, uint32_t rate_hz, uint32_t channel_count,
                               Error *error) {
    SoundWriter *const writer = memory_new(1, sizeof *writer, error);
    if (writer == NULL) {
        return NULL;
    }
    writer->info = (SF_INFO){.samplerate = (int)rate_hz, .channels = (int)channel_count};
    writer->path = memory_copy_text(path, error);
    if (writer->path != NULL && choose_format(writer, error) && check_mp3_rate(writer, error)) {
        writer->output = atomic_file_open(path, error);
    }
    if (writer->output == NULL || !open_file(writer, error)) {
        sound_writer_free(writer);
        return NULL;
    }
    return writer;
}

bool sound_writer_write(SoundWriter *writer, const float *samples, size_t frame_count,
                        Error *error) {
    const size_t channel_count = (size_t)writer->info.channels;
    writer->sample_count += frame_count * channel_count;
    if ((writer->info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_AIFF &&
        writer->sample_count * sizeof(float) > UINT32_MAX - HEADER_ROOM) {
        return report_failure(writer, "AIFF ends at 4 GiB; use .wav", error);
    }
    for (size_t done = 0; done < frame_count; done += PIECE_FRAMES) {
        const sf_count_t count =
            (sf_count_t)(frame_count - done < PIECE_FRAMES ? frame_count - done : PIECE_FRAMES);
        if (sf_writef_float(writer->file, samples + done * channel_count, count) != count ||
            writer->write_errno != 0) {
            return report_failure(writer, sf_strerror(writer->file), error);
        }
    }
    return true;
}

/* libsndfile takes 4, 6 and 8 channels for loudspeakers. Its own way around that marks the file as
 * Furse-Malham B-format, which AmbiX is not. */
static void clear_mask(SoundWriter *writer) {
    if (writer->mask_offset > 0 && writer->info.channels > 2) {
        const uint32_t none = 0;
        writer->cursor.position = writer->mask_offset;
        (void)file_write(&none, sizeof none, writer);
    }
}

bool sound_writer_commit(SoundWriter *writer, Error *error) {
    const int status = sf_close(writer->file);
    writer->file = NULL;
    clear_mask(writer);
    if (status != 0 || writer->write_errno != 0) {
        return report_failure(writer, "the file could not be completed", error);
    }
    return atomic_file_commit(writer->output, error);
}

void sound_writer_free(SoundWriter *writer) {
    if (writer == NULL) {
        return;
    }
    if (writer->file != NULL) {
        (void)sf_close(writer->file);
    }
    atomic_file_free(writer->output);
    free(writer->path);
    free(writer);
}
