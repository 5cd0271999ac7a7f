#include "engine/voice/trajectory_reader.h"

#include "dsp/vectorised.h"
#include "model/replay.h"

TrajectoryReader trajectory_reader_start(const Sound *sound, bool from_attack) {
    const Replay *const replay = &sound->replay;
    return (TrajectoryReader){replay->codes != NULL ? sound : NULL,
                              from_attack ? 0.0 : (double)replay->loop_first * replay->frame_s};
}

double trajectory_reader_attack_time_s(const TrajectoryReader *reader) {
    return reader->sound != NULL && reader->time_s < reader->sound->attack_s ? reader->time_s
                                                                             : INFINITY;
}

void trajectory_reader_advance(TrajectoryReader *reader, const Timbre *timbre, float step_s,
                               float *levels, float *ratios) {
    reader->time_s += step_s;
    replay_read(reader->sound, reader->time_s, levels, ratios);
    const size_t recorded = reader->sound->partial_count;
    for (size_t k = recorded; k < whole_vectors(timbre->partial_count); k++) {
        levels[BAND_COUNT + k] = 0.0F;
        ratios[k] = 1.0F;
    }
    for (size_t c = 0; c < BAND_COUNT + timbre->partial_count; c++) {
        levels[c] *= timbre->rms;
    }
}
