#include "survey.h"

#include <stdio.h>

/* How far the library's notes lie from whole numbers: their mean on the circle of a semitone. */
static double find_tuning(const Survey *survey) {
    double x = 0.0;
    double y = 0.0;
    for (size_t i = 0; i < survey->library->entry_count; i++) {
        if (survey_is_usable(survey, i)) {
            x += cos(2.0 * M_PI * survey->takes[i].pitch);
            y += sin(2.0 * M_PI * survey->takes[i].pitch);
        }
    }
    return atan2(y, x) / (2.0 * M_PI);
}

/* Within what take_agrees allows, so that a printed table is not contradicted in turn. */
static double nearest_note(const Take *take, double tuning) {
    const double note = round(take->pitch - tuning);
    return fmin(take_agrees(take, note) ? note : roundf(take->pitch), 127.0);
}

bool survey_settle_pitches(Survey *survey, Error *error) {
    const double tuning = find_tuning(survey);
    for (size_t i = 0; i < survey->library->entry_count; i++) {
        LibraryEntry *const entry = &survey->library->entries[i];
        Take *const take = &survey->takes[i];
        if (!survey_is_usable(survey, i) || take_agrees(take, entry->pitch)) {
            continue;
        }
        take->contradicts = !isnan(entry->pitch);
        char remark[128];
        (void)snprintf(remark, sizeof remark, "it sounds MIDI %.1f, not the stated %g", take->pitch,
                       entry->pitch);
        if (take->contradicts && !library_mark(entry, ENTRY_WANTED, remark, error)) {
            return false;
        }
        entry->pitch = nearest_note(take, tuning);
    }
    return true;
}
