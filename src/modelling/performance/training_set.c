#include "modelling/performance/training_set.h"

#include "base/memory.h"
#include "cli/tasks.h"
#include "dsp/curves.h"
#include "dsp/order.h"
#include "dsp/units.h"

#include <stdlib.h>

static const double PIECE_S = 20.0;
static const double FRAME_S = FRAME_STEPS / FRAMES_PER_SECOND;
static const double FRAME_S_SPREAD = 1.25; /* frames are rounded to samples */
static const double UNTHINNED_S = 660.0;
static const double LEAST_PLAYING_S = 0.5;
static const double LOUD_RANK = 0.95;
/* A tone so far below the loud playing is the room's: hum, or a string that rings on. */
static const float BACKGROUND_DB = 36.0F;
static const float SILENT_PEAK = 1e-4F;

/* A piece of a file, with its own range of the training set's frames and note segments. */
typedef struct {
    size_t file;
    double from_s;
    double to_s;
    Span frames;
    Span segments;
    bool sounds;
} Piece;

typedef struct {
    const Performance *performance;
    TrainingSet *training;
    size_t thinning; /* every n-th good frame is kept */
    size_t piece_count;
    Piece *pieces;
} TrainingJob;

static size_t pieces_in(double duration_s) {
    return (size_t)ceil(duration_s / PIECE_S);
}

static bool probe(TrainingJob *job, double *durations_s, Error *error) {
    for (size_t file = 0; file < job->performance->path_count; file++) {
        if (!recording_probe(job->performance->paths[file], &durations_s[file], error)) {
            return false;
        }
        job->training->duration_s += durations_s[file];
        job->piece_count += pieces_in(durations_s[file]);
    }
    return job->training->duration_s <= 3600.0 * PERFORMANCE_LIMIT_HOURS ||
           error_set(error,
                     "the playing is longer than the limit of %d hours; leave some files out",
                     PERFORMANCE_LIMIT_HOURS);
}

static bool make_room(TrainingJob *job, const double *durations_s, Error *error) {
    TrainingSet *const training = job->training;
    job->thinning = (size_t)(training->duration_s / UNTHINNED_S) + 1;
    training->frame_s = FRAME_S * (double)job->thinning;
    Piece *piece = job->pieces = memory_new(job->piece_count, sizeof(Piece), error);
    size_t frames = 0;
    size_t segments = 0;
    for (size_t file = 0; piece != NULL && file < job->performance->path_count; file++) {
        const size_t count = pieces_in(durations_s[file]);
        for (size_t i = 0; i < count; i++, piece++) {
            const double length_s = durations_s[file] / (double)count;
            *piece = (Piece){file, (double)i * length_s, (double)(i + 1) * length_s,
                             .frames.first = frames, .segments.first = segments};
            piece->frames.end = frames +=
                (size_t)(FRAME_S_SPREAD * length_s / training->frame_s) + 1;
            piece->segments.end = segments += (size_t)(length_s / SHORTEST_SEGMENT_S);
        }
    }
    training->input = memory_new(frames, sizeof(MapInput), error);
    training->levels = memory_new(frames, sizeof(LogLevels), error);
    training->frame_segments = memory_new(frames, sizeof(size_t), error);
    training->segments = memory_new(segments, sizeof(NoteSegment), error);
    return piece != NULL && training->input != NULL && training->levels != NULL &&
           training->frame_segments != NULL && training->segments != NULL;
}

/* Adds the good frames of a note segment's sustain to the `good_count` that the piece has had. */
static bool take_frames(const TrainingJob *job, const Piece *piece, const Recording *recording,
                        size_t index, size_t *good_count, Error *error) {
    const TrainingSet *const training = job->training;
    Markers markers = training->segments[index].markers;
    markers.attack_s = markers.sustain_s;
    markers.end_s = markers.release_s;
    Trajectories t;
    const AnalysisResult result =
        note_segment_track(recording, training->segments[index].pitch, &markers, &t, error);
    if (result != ANALYSIS_DONE) {
        return result == ANALYSIS_UNUSABLE;
    }
    FrameMeter meter;
    frame_meter_init(&meter, &t);
    const size_t end = (size_t)(markers.release_s / t.frame_s);
    for (size_t step = (size_t)(markers.sustain_s / t.frame_s); step + FRAME_STEPS <= end;
         step += FRAME_STEPS) {
        const size_t frame = piece->frames.first + *good_count / job->thinning;
        MapInput input;
        LogLevels levels;
        if (frame < piece->frames.end && frame_measure(&meter, step, &input, levels)) {
            training->input[frame] = input;
            memcpy(training->levels[frame], levels, sizeof levels);
            training->frame_segments[frame] = index;
            ++*good_count;
        }
    }
    trajectories_clear(&t);
    return true;
}

static bool measure_piece(void *context, size_t index, Error *error) {
    const TrainingJob *const job = context;
    Piece *const piece = &job->pieces[index];
    Recording recording;
    if (!recording_read_part(job->performance->paths[piece->file], piece->from_s, piece->to_s,
                             &recording, error)) {
        return false;
    }
    for (size_t n = 0; n < recording.sample_count && !piece->sounds; n++) {
        piece->sounds = fabsf(recording.samples[n]) > SILENT_PEAK;
    }
    size_t count = span_length(piece->segments);
    size_t good_count = 0;
    bool done = note_segments_find(&recording, &job->training->segments[piece->segments.first],
                                   &count, error);
    for (size_t i = 0; done && i < count; i++) {
        done = take_frames(job, piece, &recording, piece->segments.first + i, &good_count, error);
    }
    piece->frames.end = piece->frames.first + (good_count + job->thinning - 1) / job->thinning;
    recording_free(&recording);
    return done;
}

static bool find_background(const TrainingJob *job, float *background_db, Error *error) {
    const size_t room = job->piece_count > 0 ? job->pieces[job->piece_count - 1].frames.end : 0;
    float *const levels_db = memory_new(room, sizeof(float), error);
    if (levels_db == NULL) {
        return false;
    }
    size_t count = 0;
    for (size_t i = 0; i < job->piece_count; i++) {
        const Span frames = job->pieces[i].frames;
        for (size_t frame = frames.first; frame < frames.end; frame++) {
            levels_db[count++] = job->training->input[frame].loudness_db;
        }
    }
    sort_floats(levels_db, count);
    *background_db =
        count > 0 ? sorted_quantile(levels_db, count, LOUD_RANK) - BACKGROUND_DB : 0.0F;
    free(levels_db);
    return true;
}

/* Moves a piece's frames above the background, and their note segments, up to those before. */
static void close_up(TrainingSet *training, const Piece *piece, float background_db) {
    size_t last = SIZE_MAX;
    for (size_t frame = piece->frames.first; frame < piece->frames.end; frame++) {
        if (training->input[frame].loudness_db < background_db) {
            continue;
        }
        if (training->frame_segments[frame] != last) {
            last = training->frame_segments[frame];
            NoteSegment segment = training->segments[last];
            segment.file = piece->file;
            segment.markers = markers_shifted(segment.markers, piece->from_s);
            training->segments[training->segment_count++] = segment;
        }
        const size_t place = training->frame_count++;
        training->input[place] = training->input[frame];
        memmove(training->levels[place], training->levels[frame], sizeof(LogLevels));
        training->frame_segments[place] = training->segment_count - 1;
    }
}

static bool check_enough(const TrainingJob *job, Error *error) {
    const double playing_s = (double)job->training->frame_count * job->training->frame_s;
    if (playing_s >= LEAST_PLAYING_S) {
        return true;
    }
    bool sounds = false;
    for (size_t i = 0; i < job->piece_count; i++) {
        sounds = sounds || job->pieces[i].sounds;
    }
    if (!sounds) {
        error_set(error, "it is silent; check the recording");
    } else {
        error_set(error,
                  "%.2f s of its %.2f s have a clear, held pitch, and %.1f s are needed; record "
                  "more, one note at a time, with little noise and reverberation",
                  playing_s, job->training->duration_s, LEAST_PLAYING_S);
    }
    const Performance *const performance = job->performance;
    return error_prefix(error, "%s%s", performance->paths[0],
                        performance->path_count > 1 ? " with the other files" : "");
}

bool training_set_gather(TrainingSet *training, const Performance *performance, Error *error) {
    *training = (TrainingSet){0};
    TrainingJob job = {.performance = performance, .training = training};
    double *const durations_s = memory_new(performance->path_count, sizeof(double), error);
    float background_db = 0.0F;
    const bool heard = durations_s != NULL && probe(&job, durations_s, error) &&
                       make_room(&job, durations_s, error) &&
                       tasks_run((Tasks){"listening", measure_piece, &job, job.piece_count},
                                 performance->thread_count, performance->log, error) &&
                       find_background(&job, &background_db, error);
    for (size_t i = 0; heard && i < job.piece_count; i++) {
        close_up(training, &job.pieces[i], background_db);
    }
    const bool enough = heard && check_enough(&job, error);
    free(job.pieces);
    free(durations_s);
    return enough;
}

void training_set_clear(TrainingSet *training) {
    free(training->segments);
    free(training->frame_segments);
    free(training->levels);
    free(training->input);
    *training = (TrainingSet){0};
}
