#include "support/offers.h"

#include "compat/import.h"
#include "support/plain_model.h"
#include "support/test.h"

#include <stdio.h>
#include <string.h>

static NamedModel *load_shipped(ModelSlot slot, const char *name, const ModelSet *loaded) {
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "models/%s.glooo", name);
    Error error;
    NamedModel *named = original_or_named_model_load(slot, path, loaded, &(ImportOptions){0},
                                                     &(Log){"test", .quiet = true}, &error);
    assert_non_null(named);
    return named;
}

static const Model *offer(Synth *synth, NamedModel *named) {
    const Model *model = named->model;
    synth_offer_model(synth, named);
    return model;
}

const Model *offer_shipped(Synth *synth, ModelSlot slot, const char *name) {
    return offer(synth, load_shipped(slot, name, NULL));
}

const Model *offer_shared(Synth *synth, ModelSlot slot, const char *name) {
    static ModelSet loaded;
    size_t i = 0;
    while (loaded.models[i] != NULL && strcmp(loaded.models[i]->name, name) != 0) {
        i++;
    }
    if (loaded.models[i] == NULL) {
        loaded.models[i] = load_shipped(slot, name, NULL);
    }
    return offer(synth, load_shipped(slot, name, &loaded));
}

const Model *offer_cello(Synth *synth) {
    return offer_shipped(synth, (ModelSlot){0, ROLE_MAIN}, "cello");
}

void offer_engine(Synth *synth, const Model *model, EngineSettings settings) {
    Error error;
    RatedEngine *engine = rated_engine_new(model, settings, settings.hrtf, &error);
    assert_non_null(engine);
    synth_offer_engine(synth, engine);
}
