#include "analysis/export/trajectory_files.h"

#include "base/c_locale.h"

#include <math.h>

enum {
    BAND_COLUMNS = BAND_COUNT + 1, /* the original program reads that many */
    CELL_SIZE = sizeof "-1.234567e+00 ",
};

static const char *const EXTENSIONS[TRAJECTORY_TABLE_COUNT] = {".F0", ".AMPL", ".FREQ", ".PHA",
                                                               ".BBE"};

bool trajectory_files_open(TrajectoryFiles *files, const Job *job, size_t partial_count,
                           Error *error) {
    files->partial_count = partial_count;
    for (TrajectoryTable table = TRAJECTORY_F0; table < TRAJECTORY_TABLE_COUNT; table++) {
        char path[PATH_MAX];
        files->tables[table] =
            job_output(job, EXTENSIONS[table], path, error) ? atomic_file_open(path, error) : NULL;
        if (files->tables[table] == NULL) {
            return false;
        }
    }
    return true;
}

static SoundWriter *open_sound(const Job *job, const char *suffix, uint32_t rate_hz, Error *error) {
    char path[PATH_MAX];
    return job_output(job, suffix, path, error) ? sound_writer_open(path, rate_hz, 1, error) : NULL;
}

bool trajectory_files_open_audio(TrajectoryFiles *files, const Job *job, uint32_t rate_hz,
                                 Error *error) {
    files->tonal = open_sound(job, ".tonal.wav", rate_hz, error);
    files->residual =
        files->tonal != NULL ? open_sound(job, ".residual.wav", rate_hz, error) : NULL;
    return files->residual != NULL;
}

static double cell_value(const Trajectories *t, TrajectoryTable table, size_t column,
                         size_t frame) {
    if (t == NULL || column >= (table == TRAJECTORY_BANDS ? BAND_COUNT : t->partial_count)) {
        return 0.0;
    }
    float *const sources[TRAJECTORY_TABLE_COUNT] = {t->f0_hz, t->amplitudes, t->frequencies_hz,
                                                    t->phases_cycles, t->band_rms};
    const double value = trajectory(t, sources[table], column)[frame];
    return table == TRAJECTORY_PHASES ? 2.0 * M_PI * remainder(value, 1.0) : value;
}

bool trajectory_files_add_row(TrajectoryFiles *files, const Trajectories *t, size_t frame,
                              Error *error) {
    const size_t partials = files->partial_count;
    const size_t widths[TRAJECTORY_TABLE_COUNT] = {1, partials, partials, partials, BAND_COLUMNS};
    for (TrajectoryTable table = TRAJECTORY_F0; table < TRAJECTORY_TABLE_COUNT; table++) {
        char row[PARTIAL_LIMIT * CELL_SIZE];
        size_t length = 0;
        for (size_t column = 0; column < widths[table]; column++) {
            const double value = cell_value(t, table, column, frame);
            const char end = column + 1 < widths[table] ? ' ' : '\n';
            length +=
                (size_t)(value == 0.0 ? c_snprintf(&row[length], CELL_SIZE, "0%c", end)
                                      : c_snprintf(&row[length], CELL_SIZE, "%.6e%c", value, end));
        }
        if (!atomic_file_write(files->tables[table], row, length, error)) {
            return false;
        }
    }
    return true;
}

bool trajectory_files_add_audio(TrajectoryFiles *files, const float *tonal, const float *residual,
                                size_t count, Error *error) {
    return files->tonal == NULL || (sound_writer_write(files->tonal, tonal, count, error) &&
                                    sound_writer_write(files->residual, residual, count, error));
}

bool trajectory_files_commit(TrajectoryFiles *files, Error *error) {
    bool committed = files->tonal == NULL || (sound_writer_commit(files->tonal, error) &&
                                              sound_writer_commit(files->residual, error));
    for (TrajectoryTable table = TRAJECTORY_F0; committed && table < TRAJECTORY_TABLE_COUNT;
         table++) {
        committed = atomic_file_commit(files->tables[table], error);
    }
    return committed;
}

void trajectory_files_clear(TrajectoryFiles *files) {
    for (TrajectoryTable table = TRAJECTORY_F0; table < TRAJECTORY_TABLE_COUNT; table++) {
        atomic_file_free(files->tables[table]);
    }
    sound_writer_free(files->tonal);
    sound_writer_free(files->residual);
    *files = (TrajectoryFiles){0};
}
