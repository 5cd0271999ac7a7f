#include "analysis/export/inspect.h"

#include "analysis/export/trajectory_export.h"
#include "analysis/segment/single_note_check.h"
#include "base/c_locale.h"
#include "dsp/units.h"
#include "io/path.h"
#include "sample_library/labels/labels.h"

#include <string.h>

typedef struct {
    Recording recording;
    Note note;
    bool is_labelled;
    char labels_path[PATH_MAX];
} Subject;

/* Free the recording whatever the result. */
static bool load(Subject *subject, const Job *job, const InspectOptions *options, Error *error) {
    Recording *const recording = &subject->recording;
    if (!recording_read(job->input, recording, error)) {
        return false;
    }
    Markers markers;
    subject->is_labelled = !options->force && labels_find_beside(job->input, subject->labels_path);
    if (subject->is_labelled &&
        !labels_read_for(subject->labels_path, recording_duration_s(recording), &markers, error)) {
        return false;
    }
    const SoundHints hints = {.pitch = NAN, .markers = subject->is_labelled ? &markers : NULL};
    bool is_alone = false;
    if (note_find(recording, &hints, &subject->note, error) != ANALYSIS_DONE ||
        !single_note_check(recording, &subject->note, &is_alone, error)) {
        return error_prefix(error, "%s", job->input);
    }
    if (!is_alone) {
        log_warning(job->log,
                    "%s: it seems to hold several notes, and is taken as one at MIDI %.1f; cut it "
                    "into single notes",
                    job->input, hz_to_pitch(subject->note.f0_hz));
    }
    return true;
}

static bool is_beside_sound(const Job *job, const char *path) {
    char sound[PATH_MAX];
    return c_snprintf(sound, sizeof sound, "%.*s%s", (int)(path_name(path) - path), path,
                      path_name(job->input)) < PATH_MAX &&
           path_same_file(sound, job->input);
}

/* Labels in NAME.wav.txt take precedence over those in NAME.txt. */
static bool is_outranked(const Job *job, const char *path) {
    char found[PATH_MAX];
    return is_beside_sound(job, path) && labels_find_beside(job->input, found) &&
           strlen(path_name(found)) > strlen(path_name(path));
}

static bool may_replace(const char *path) {
    return !path_is_file(path) || labels_are_meant(path);
}

/* The longer file name is used if the shorter holds other text or would be overridden. */
static bool name_labels(const Subject *subject, const Job *job, char path[static PATH_MAX],
                        Error *error) {
    if (!job_output(job, ".txt", path, error)) {
        return false;
    }
    if (may_replace(path) && (subject->is_labelled || !is_outranked(job, path))) {
        return true;
    }
    char suffix[NAME_MAX + sizeof ".txt"];
    (void)c_snprintf(suffix, sizeof suffix, "%s.txt", path_extension(job->input));
    return job_output(job, suffix, path, error) &&
           (may_replace(path) ||
            error_set(error, "%s: holds something other than labels; move it, or use -o", path));
}

static bool save_labels(const Subject *subject, const Job *job, Error *error) {
    char path[PATH_MAX];
    if (!name_labels(subject, job, path, error)) {
        return false;
    }
    if (subject->is_labelled &&
        (path_same_file(path, subject->labels_path) || is_beside_sound(job, path))) {
        log_notice(job->log, "kept %s; --force finds the markers anew", subject->labels_path);
        return true;
    }
    const Markers *const markers = &subject->note.markers;
    if (!labels_write(path, markers, error)) {
        return false;
    }
    log_notice(job->log, "wrote %s: A %.3f, C %.3f, D %.3f, B %.3f s%s%s", path, markers->attack_s,
               markers->sustain_s, markers->release_s, markers->end_s,
               subject->is_labelled ? ", from " : "",
               subject->is_labelled ? subject->labels_path : "");
    return true;
}

bool inspect_segments(const Job *job, const void *options, Error *error) {
    Subject subject;
    const bool done = load(&subject, job, options, error) && save_labels(&subject, job, error);
    recording_free(&subject.recording);
    return done;
}

static void report_export(const Subject *subject, const Job *job, size_t partial_count) {
    log_notice(job->log, "wrote %s.*: MIDI %.2f, %zu partials, a row every %u samples%s%s",
               job->stem, hz_to_pitch(subject->note.f0_hz), partial_count,
               frame_length(subject->recording.rate_hz), subject->is_labelled ? ", labels " : "",
               subject->is_labelled ? subject->labels_path : "");
}

bool inspect_trajectories(const Job *job, const void *options, Error *error) {
    const InspectOptions *const chosen = options;
    Subject subject;
    size_t partial_count = 0;
    const bool done = load(&subject, job, chosen, error) &&
                      trajectory_export(job, &subject.recording, &subject.note, chosen->resynth,
                                        &partial_count, error);
    if (done) {
        report_export(&subject, job, partial_count);
    }
    recording_free(&subject.recording);
    return done;
}
