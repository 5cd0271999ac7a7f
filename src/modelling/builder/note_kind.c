#include "modelling/builder/note_kind.h"

#include "analysis/segment/strike_check.h"
#include "analysis/span.h"
#include "base/memory.h"
#include "dsp/curves.h"
#include "modelling/builder/entry_recording.h"

enum {
    VOTER_LIMIT = 15
};

/* Labels mark a sustain, so a note that has them is held. */
static bool vote(const LibraryEntry *entry, size_t *struck_count, Error *error) {
    Recording recording;
    if (entry->labels_path != NULL) {
        return true;
    }
    if (!entry_recording_read(entry, &recording, error)) {
        return !memory_ran_out(error); /* the analysis reports files that cannot be read */
    }
    bool is_struck = false;
    const bool done = strike_check(&recording, &is_struck, error);
    recording_free(&recording);
    *struck_count += is_struck;
    return done;
}

static bool hold_vote(Library *library, Error *error) {
    Span candidates = {0};
    for (size_t i = 0; i < library->entry_count; i++) {
        candidates.end += library->entries[i].state == ENTRY_WANTED;
    }
    const size_t voter_count = smaller(candidates.end, VOTER_LIMIT);
    size_t struck_count = 0;
    for (size_t i = 0, candidate = 0, voter = 0; voter < voter_count; i++) {
        if (library->entries[i].state == ENTRY_WANTED &&
            candidate++ == span_spread(candidates, voter, voter_count)) {
            voter++;
            if (!vote(&library->entries[i], &struck_count, error)) {
                return false;
            }
        }
    }
    const bool is_struck = 2 * struck_count > voter_count;
    library->note_kind = is_struck ? NOTES_STRUCK : NOTES_HELD;
    library_note_decision(library, "%s notes: %zu of %zu tried die away from a strike; --kind %s",
                          is_struck ? "struck or plucked" : "held", struck_count, voter_count,
                          is_struck ? "held overrides this" : "struck overrides this");
    return true;
}

static void settle_envelopes(Library *library) {
    const bool is_struck = library->note_kind == NOTES_STRUCK;
    size_t count = 0;
    for (size_t i = 0; i < library->entry_count; i++) {
        LibraryEntry *const entry = &library->entries[i];
        count += entry->state == ENTRY_WANTED && entry->excerpt.envelope.decay_db_per_s > 0.0F;
        if (is_struck) {
            entry->loop_s = 0.0; /* nothing fluctuates in a struck sound */
        } else {
            entry->excerpt.envelope = (VolumeEnvelope){0};
        }
    }
    if (count > 0) {
        library_note_decision(library, "%zu sample%s %s", count, count == 1 ? "" : "s",
                              is_struck
                                  ? "given the decay of the preset's volume envelope"
                                  : "taken as recorded, though the preset's envelope dies away");
    }
}

bool note_kind_settle(Library *library, Error *error) {
    if (library->note_kind == NOTES_UNDECIDED && !hold_vote(library, error)) {
        return false;
    }
    settle_envelopes(library);
    return true;
}
