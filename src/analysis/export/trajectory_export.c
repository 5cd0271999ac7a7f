#include "analysis/export/trajectory_export.h"

#include "analysis/export/trajectory_files.h"
#include "analysis/track/measure.h"
#include "analysis/track/tonal.h"
#include "base/memory.h"
#include "dsp/curves.h"
#include "dsp/units.h"

#include <stdlib.h>

static const double PIECE_S = 20.0;    /* of the sustain */
static const double SURROUND_S = 10.0; /* of what lies before and after the sustain */
static const double OVERLAP_S = 0.3;   /* windows and filters have settled by then */

typedef struct {
    const Recording *recording;
    const Note *note;
    size_t hop;
    size_t frame_count;
    size_t piece_count;
} TrajectoryExport;

typedef struct {
    Span frames;        /* of the recording: those that this piece supplies */
    size_t first_frame; /* of the recording: where the trajectories start */
    Recording excerpt;
    Trajectories trajectories;
} ExportPiece;

static size_t frame_at(const TrajectoryExport *export, double time_s) {
    return smaller((size_t)(fmax(time_s, 0.0) * export->recording->rate_hz) / export->hop,
                   export->frame_count);
}

static double joint_s(const TrajectoryExport *export, size_t index) {
    const Markers *const markers = &export->note->markers;
    return markers->sustain_s +
           (markers->release_s - markers->sustain_s) * (double)index / (double)export->piece_count;
}

static bool piece_measure(ExportPiece *piece, const TrajectoryExport *export, size_t index,
                          Error *error) {
    const Recording *const recording = export->recording;
    const bool is_last = index + 1 == export->piece_count;
    const double sustain_s = joint_s(export, index);
    const double release_s = joint_s(export, index + 1);
    const double from_s = index == 0 ? sustain_s - SURROUND_S : sustain_s;
    const double to_s = is_last ? release_s + SURROUND_S : release_s;
    piece->frames = (Span){frame_at(export, from_s), frame_at(export, to_s)};
    piece->first_frame = frame_at(export, from_s - OVERLAP_S);
    const size_t first = piece->first_frame * export->hop;
    const size_t end =
        smaller(frame_at(export, to_s + OVERLAP_S) * export->hop, recording->sample_count);
    piece->excerpt = (Recording){recording->samples + first, end - first, recording->rate_hz};

    const double start_s = (double)first / recording->rate_hz;
    const Markers *const whole = &export->note->markers;
    const double tail_s = whole->end_s - whole->release_s;
    const Note note = {export->note->f0_hz,
                       .markers = {sustain_s - start_s, sustain_s - start_s, release_s - start_s,
                                   release_s - start_s + fmin(tail_s, OVERLAP_S)}};
    return trajectories_measure(&piece->trajectories, &piece->excerpt, &note, error) ==
           ANALYSIS_DONE;
}

/* Every row needs the same columns, so a note of several pieces is measured twice. */
static bool count_partials(const TrajectoryExport *export, ExportPiece *first, size_t *count,
                           Error *error) {
    if (!piece_measure(first, export, 0, error)) {
        return false;
    }
    *count = first->trajectories.partial_count;
    for (size_t index = 1; index < export->piece_count; index++) {
        ExportPiece piece = {0};
        if (!piece_measure(&piece, export, index, error)) {
            return false;
        }
        *count = larger(*count, piece.trajectories.partial_count);
        trajectories_clear(&piece.trajectories);
    }
    return true;
}

/* `piece` and its `tonal` samples are NULL far from the note. */
static bool write_frames(const TrajectoryExport *export, TrajectoryFiles *files, Span frames,
                         const ExportPiece *piece, const float *tonal, Error *error) {
    const Recording *const recording = export->recording;
    for (size_t frame = frames.first; frame < frames.end; frame++) {
        const size_t own_frame = piece != NULL ? frame - piece->first_frame : 0;
        const size_t first = frame * export->hop;
        const size_t count = smaller(export->hop, recording->sample_count - first);
        float partials[FRAME_LIMIT];
        float rest[FRAME_LIMIT];
        for (size_t n = 0; n < count; n++) {
            partials[n] = piece != NULL ? tonal[own_frame * export->hop + n] : 0.0F;
            rest[n] = recording->samples[first + n] - partials[n];
        }
        if (!trajectory_files_add_row(files, piece != NULL ? &piece->trajectories : NULL, own_frame,
                                      error) ||
            !trajectory_files_add_audio(files, partials, rest, count, error)) {
            return false;
        }
    }
    return true;
}

static bool write_piece(const TrajectoryExport *export, TrajectoryFiles *files,
                        const ExportPiece *piece, Error *error) {
    float *const tonal = memory_new(piece->excerpt.sample_count, sizeof(float), error);
    if (tonal == NULL) {
        return false;
    }
    trajectories_add_tonal(&piece->trajectories, 1.0F, tonal, piece->excerpt.sample_count);
    const bool written = write_frames(export, files, piece->frames, piece, tonal, error);
    free(tonal);
    return written;
}

/* `piece` holds the first piece, and is reused for the others. */
static bool write_all(const TrajectoryExport *export, TrajectoryFiles *files, ExportPiece *piece,
                      Error *error) {
    bool written = write_frames(export, files, (Span){0, piece->frames.first}, NULL, NULL, error) &&
                   write_piece(export, files, piece, error);
    for (size_t index = 1; written && index < export->piece_count; index++) {
        trajectories_clear(&piece->trajectories);
        written =
            piece_measure(piece, export, index, error) && write_piece(export, files, piece, error);
    }
    const Span after = {piece->frames.end, export->frame_count};
    return written && write_frames(export, files, after, NULL, NULL, error);
}

bool trajectory_export(const Job *job, const Recording *recording, const Note *note, bool resynth,
                       size_t *partial_count, Error *error) {
    const size_t hop = frame_length(recording->rate_hz);
    const TrajectoryExport export = {
        .recording = recording,
        .note = note,
        .hop = hop,
        .frame_count = (recording->sample_count + hop - 1) / hop,
        .piece_count = (size_t)ceil((note->markers.release_s - note->markers.sustain_s) / PIECE_S),
    };
    ExportPiece piece = {0};
    TrajectoryFiles files = {0};
    const bool written =
        (count_partials(&export, &piece, partial_count, error) ||
         error_prefix(error, "%s", job->input)) &&
        trajectory_files_open(&files, job, *partial_count, error) &&
        (!resynth || trajectory_files_open_audio(&files, job, recording->rate_hz, error)) &&
        write_all(&export, &files, &piece, error) && trajectory_files_commit(&files, error);
    trajectory_files_clear(&files);
    trajectories_clear(&piece.trajectories);
    return written;
}
