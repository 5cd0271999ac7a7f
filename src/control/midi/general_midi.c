#include "control/midi/general_midi.h"

#include "base/memory.h"

/* clang-format off */
static const char *const NAMES[] = {
    "acoustic-grand-piano", "bright-acoustic-piano", "electric-grand-piano", "honky-tonk-piano",
    "electric-piano-1", "electric-piano-2", "harpsichord", "clavinet",
    "celesta", "glockenspiel", "music-box", "vibraphone",
    "marimba", "xylophone", "tubular-bells", "dulcimer",
    "drawbar-organ", "percussive-organ", "rock-organ", "church-organ",
    "reed-organ", "accordion", "harmonica", "tango-accordion",
    "nylon-guitar", "steel-guitar", "jazz-guitar", "clean-guitar",
    "muted-guitar", "overdriven-guitar", "distortion-guitar", "guitar-harmonics",
    "acoustic-bass", "fingered-bass", "picked-bass", "fretless-bass",
    "slap-bass-1", "slap-bass-2", "synth-bass-1", "synth-bass-2",
    "violin", "viola", "cello", "contrabass",
    "tremolo-strings", "pizzicato-strings", "harp", "timpani",
    "string-ensemble-1", "string-ensemble-2", "synth-strings-1", "synth-strings-2",
    "choir-aahs", "voice-oohs", "synth-voice", "orchestra-hit",
    "trumpet", "trombone", "tuba", "muted-trumpet",
    "french-horn", "brass-section", "synth-brass-1", "synth-brass-2",
    "soprano-sax", "alto-sax", "tenor-sax", "baritone-sax",
    "oboe", "english-horn", "bassoon", "clarinet",
    "piccolo", "flute", "recorder", "pan-flute",
    "blown-bottle", "shakuhachi", "whistle", "ocarina",
    "square-lead", "sawtooth-lead", "calliope-lead", "chiff-lead",
    "charang-lead", "voice-lead", "fifths-lead", "bass-and-lead",
    "new-age-pad", "warm-pad", "polysynth-pad", "choir-pad",
    "bowed-pad", "metallic-pad", "halo-pad", "sweep-pad",
    "rain", "soundtrack", "crystal", "atmosphere",
    "brightness", "goblins", "echoes", "sci-fi",
    "sitar", "banjo", "shamisen", "koto",
    "kalimba", "bagpipe", "fiddle", "shanai",
    "tinkle-bell", "agogo", "steel-drums", "woodblock",
    "taiko-drum", "melodic-tom", "synth-drum", "reverse-cymbal",
    "guitar-fret-noise", "breath-noise", "seashore", "bird-tweet",
    "telephone-ring", "helicopter", "applause", "gunshot",
};
/* clang-format on */

_Static_assert(COUNT_OF(NAMES) == PROGRAM_COUNT, "every program has a name");

/* Each row holds for the programs after the row above, up to its own. */
static const struct {
    uint32_t last_program;
    const char *models;
} NEAREST[] = {
    {4, "piano harp guitar vibraphone cello"},         /* honky-tonk-piano */
    {6, "electric-piano piano vibraphone harp cello"}, /* electric-piano-2 */
    {8, "guitar piano harp cello"},                    /* clavinet */
    {9, "vibraphone bells harp piano flute violin"},   /* celesta */
    {11, "bells vibraphone harp piano flute violin"},  /* music-box */
    {14, "vibraphone bells harp piano flute violin"},  /* xylophone */
    {15, "bells vibraphone harp piano flute violin"},  /* tubular-bells */
    {16, "guitar harp piano cello"},                   /* dulcimer */
    {20, "organ clarinet flute tenor-sax"},            /* church-organ */
    {24, "accordion clarinet oboe tenor-sax"},         /* tango-accordion */
    {29, "guitar harp piano cello"},                   /* muted-guitar */
    {31, "guitar tenor-sax cello"},                    /* distortion-guitar */
    {32, "guitar harp piano cello"},                   /* guitar-harmonics */
    {38, "bass guitar double-bass cello"},             /* slap-bass-2 */
    {40, "bass double-bass guitar cello"},             /* synth-bass-2 */
    {41, "viola cello"},                               /* violin */
    {42, "violin cello"},                              /* viola */
    {43, "double-bass viola violin"},                  /* cello */
    {44, "double-bass cello"},                         /* contrabass */
    {45, "violin-section violin*3 viola*3 cello*3"},   /* tremolo-strings */
    {46, "harp guitar violin"},                        /* pizzicato-strings */
    {47, "guitar harp piano cello"},                   /* harp */
    {48, "piano double-bass cello"},                   /* timpani */
    {52, "violin-section violin*3 viola*3 cello*3"},   /* synth-strings-2 */
    {53, "choir voice*3 horn*3 cello*3"},              /* choir-aahs */
    {55, "voice horn clarinet cello"},                 /* synth-voice */
    {56, "violin-section violin*3 viola*3 cello*3"},   /* orchestra-hit */
    {57, "horn trombone tenor-sax"},                   /* trumpet */
    {58, "horn trumpet tenor-sax"},                    /* trombone */
    {59, "trombone horn bassoon tenor-sax"},           /* tuba */
    {60, "trumpet oboe tenor-sax"},                    /* muted-trumpet */
    {61, "horn trombone trumpet tenor-sax"},           /* french-horn */
    {62, "trumpet*3 trombone*3 horn*3 tenor-sax*3"},   /* brass-section */
    {64, "trumpet trombone horn tenor-sax"},           /* synth-brass-2 */
    {68, "tenor-sax clarinet bassoon"},                /* baritone-sax */
    {70, "oboe clarinet bassoon tenor-sax"},           /* english-horn */
    {71, "clarinet oboe tenor-sax"},                   /* bassoon */
    {72, "oboe flute tenor-sax"},                      /* clarinet */
    {80, "flute clarinet oboe violin"},                /* ocarina */
    {81, "clarinet oboe tenor-sax"},                   /* square-lead */
    {82, "trumpet violin"},                            /* sawtooth-lead */
    {84, "flute clarinet oboe violin"},                /* chiff-lead */
    {85, "guitar tenor-sax"},                          /* charang-lead */
    {86, "voice horn clarinet cello"},                 /* voice-lead */
    {88, "tenor-sax cello"},                           /* bass-and-lead */
    {91, "violin-section viola cello"},                /* polysynth-pad */
    {92, "voice horn clarinet cello"},                 /* choir-pad */
    {98, "violin-section viola cello"},                /* soundtrack */
    {99, "bells vibraphone harp piano flute violin"},  /* crystal */
    {104, "violin-section viola cello"},               /* sci-fi */
    {108, "guitar harp piano cello"},                  /* koto */
    {109, "vibraphone bells harp piano flute violin"}, /* kalimba */
    {110, "oboe clarinet tenor-sax"},                  /* bagpipe */
    {111, "violin viola cello"},                       /* fiddle */
    {112, "oboe clarinet tenor-sax"},                  /* shanai */
    {114, "bells vibraphone harp piano flute violin"}, /* agogo */
    {116, "vibraphone bells harp piano flute violin"}, /* woodblock */
    {120, "piano double-bass cello"},                  /* reverse-cymbal */
    {121, "guitar harp piano cello"},                  /* guitar-fret-noise */
    {128, "flute clarinet oboe violin"},               /* gunshot */
};

const char *general_midi_name(uint32_t program) {
    return NAMES[program - 1];
}

const char *general_midi_models(uint32_t program) {
    size_t row = 0;
    while (NEAREST[row].last_program < program) {
        row++;
    }
    return NEAREST[row].models;
}
