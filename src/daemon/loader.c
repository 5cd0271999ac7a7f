#include "loader.h"

#include "glooo/base/memory.h"
#include "glooo/original/import.h"
#include "resident.h"
#include "thread.h"

#include <errno.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

struct Loader {
    const Config *config;
    const NamedModel *model;
    char wanted_path[PATH_MAX]; /* empty if no model waits */
    bool wants_reload;
    bool is_busy;
    pthread_t thread;

    /* The thread's while it runs. */
    ConfigSource source;
    Log log;
    int descriptor;
    char path[PATH_MAX];
    char configured_path[PATH_MAX];
    char assignment_file[PATH_MAX];
    ImportOptions options;
    Loaded loaded;
    _Atomic bool is_done;
};

Loader *loader_new(ConfigSource source, const Config *config, const NamedModel *model,
                   const Log *log, Error *error) {
    Loader *loader = memory_new(1, sizeof *loader, error);
    if (!loader) {
        return NULL;
    }
    loader->source = source;
    loader->config = config;
    loader->model = model;
    loader->log = *log;
    loader->descriptor = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (loader->descriptor < 0) {
        error_set(error, "cannot watch the loading of models: %s", strerror(errno));
        free(loader);
        return NULL;
    }
    return loader;
}

void loader_free(Loader *loader) {
    if (!loader || (loader->is_busy && !thread_join_in_time(loader->thread))) {
        return;
    }
    named_model_free(loader->loaded.model);
    free(loader->loaded.config);
    free(loader->loaded.hrtf);
    (void)close(loader->descriptor);
    free(loader);
}

bool loader_ask_for_model(Loader *loader, const char *name, Error *error) {
    char path[PATH_MAX];
    if (!named_model_find(name, loader->config->model, path, error)) {
        return false;
    }
    memcpy(loader->wanted_path, path, strlen(path) + 1);
    (void)eventfd_write(loader->descriptor, 1);
    return true;
}

void loader_ask_for_reload(Loader *loader) {
    loader->wants_reload = true;
    (void)eventfd_write(loader->descriptor, 1);
}

int loader_descriptor(const Loader *loader) {
    return loader->descriptor;
}

const NamedModel *loader_model(const Loader *loader) {
    return loader->model;
}

static void fill_in(float *value, float fallback) {
    *value = isnan(*value) ? fallback : *value;
}

ControlState loader_fill_in(const Loader *loader, const ControlState *state) {
    const Model *model = loader->model->model;
    ControlState filled = *state;
    fill_in(&filled.values[CONTROL_GLISS_DURATION], model->gliss_duration_s);
    fill_in(&filled.values[CONTROL_GLISS_GAMMA], model->gliss_gamma);
    return filled;
}

static void reload(Loader *loader, Loaded *loaded) {
    Config *config = memory_new(1, sizeof *config, &loaded->error);
    if (config &&
        loader->source.read(loader->source.context, &loader->log, config, &loaded->error) &&
        config_load_hrtf(config, &loaded->hrtf, &loaded->error)) {
        const bool is_same = strcmp(config->model, loader->configured_path) == 0;
        const ImportOptions options = config_import_options(config);
        loaded->model = original_or_named_model_load(is_same ? loader->path : config->model,
                                                     &options, &loader->log, &loaded->error);
    }
    if (loaded->model) {
        loaded->config = config;
    } else {
        free(config);
        free(loaded->hrtf);
        loaded->hrtf = NULL;
    }
}

static void *load(void *context) {
    Loader *loader = context;
    Loaded *loaded = &loader->loaded;
    if (loaded->is_reload) {
        reload(loader, loaded);
    } else {
        loaded->model = original_or_named_model_load(loader->path, &loader->options, &loader->log,
                                                     &loaded->error);
    }
    if (loaded->model) {
        resident_make_all();
    }
    atomic_store(&loader->is_done, true);
    (void)eventfd_write(loader->descriptor, 1);
    return NULL;
}

/* A reload goes first, so that it cannot undo a /model that came after it. */
static bool start(Loader *loader) {
    loader->loaded.is_reload = loader->wants_reload;
    memcpy(loader->assignment_file, loader->config->assignment_file, PATH_MAX);
    loader->options = config_import_options(loader->config);
    loader->options.assignment = loader->assignment_file;
    memcpy(loader->configured_path, loader->config->model, PATH_MAX);
    memcpy(loader->path, loader->wants_reload ? loader->model->path : loader->wanted_path,
           PATH_MAX);
    if (!loader->wants_reload) {
        loader->wanted_path[0] = '\0';
    }
    loader->wants_reload = false;
    atomic_store(&loader->is_done, false);
    loader->is_busy = thread_start(&loader->thread, load, loader, &loader->loaded.error);
    return loader->is_busy;
}

bool loader_take(Loader *loader, Loaded *loaded) {
    eventfd_t ignored = 0;
    (void)eventfd_read(loader->descriptor, &ignored);
    if (loader->is_busy) {
        if (!atomic_load(&loader->is_done)) {
            return false;
        }
        (void)pthread_join(loader->thread, NULL);
        loader->is_busy = false;
    } else if ((!loader->wants_reload && !*loader->wanted_path) || start(loader)) {
        return false;
    }
    *loaded = loader->loaded;
    loader->loaded = (Loaded){0};
    loader->model = loaded->model ? loaded->model : loader->model;
    return true;
}
