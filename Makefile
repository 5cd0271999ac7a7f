# `make` builds the programs into build/bin and installs nothing. `make help` lists the targets.

VERSION := 0.2.0
BUILD ?= build
CFLAGS ?= -O3 -g
PREFIX ?= /usr/local
export PREFIX DESTDIR UNITDIR LIBDIR LV2DIR

LIBRARIES := fftw3f sndfile yaml-0.1 liblo zlib libmysofa expat
WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes \
	-Wmissing-prototypes -Wwrite-strings -Wcast-qual -Wformat=2 -Wundef -Wvla
ALL_CPPFLAGS = -Iinclude -iquote src -D_GNU_SOURCE -DGLOOO_VERSION='"$(VERSION)"' $(CPPFLAGS)
# The library and the plug-in take what they need from the same objects as the programs.
SHAREABLE := -fPIC -fno-semantic-interposition -ffunction-sections -fdata-sections
# Nothing reads errno or the exception flags after arithmetic, and loops vectorise without them.
ALL_CFLAGS = -std=c17 -pthread -fno-math-errno -fno-trapping-math $(SHAREABLE) $(WARNINGS) $(CFLAGS)
ALL_LDLIBS = $(shell pkg-config --libs $(LIBRARIES)) -lm $(LDLIBS)

object = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
CORE := $(BUILD)/libcore.a
SOURCES := $(wildcard src/*/*.c src/*/*/*.c)
CORE_SOURCES := $(filter-out src/daemon/% src/plugin/%,$(SOURCES))
DAEMON := $(BUILD)/libdaemon.a
DAEMON_SOURCES := $(filter-out src/daemon/main.c,$(filter src/daemon/%,$(SOURCES)))
TOOL_SOURCES := $(wildcard tools/*.c)
TEST_SOURCES := $(wildcard tests/*/test_*.c)
SUPPORT_SOURCES := $(wildcard tests/support/*.c)
FUZZ_SOURCES := $(filter-out %/fuzzer.c $(TEST_SOURCES),$(wildcard tests/fuzz/*.c))
PROGRAMS := $(TOOL_SOURCES:tools/%.c=$(BUILD)/bin/%) $(BUILD)/bin/glooo-synth
SONAME := libglooo.so.0
LIBRARY := $(BUILD)/lib/$(SONAME)
BUNDLE := $(BUILD)/lib/lv2/glooo.lv2
PLUGIN := $(if $(shell pkg-config --exists lv2 2>/dev/null && echo yes),$(BUNDLE)/glooo.so $(BUNDLE)/manifest.ttl \
	$(BUNDLE)/glooo.ttl,no-plugin)
MODEL_NAMES := $(basename $(notdir $(wildcard models/*.glooo)))
TEST_PROGRAMS := $(TEST_SOURCES:%.c=$(BUILD)/%)
PRELOADS := $(BUILD)/tests/daemon/slow_unmap.so $(BUILD)/tests/daemon/client_suffix.so

C_FILES := $(wildcard include/*/*.h src/*/*.[ch] src/*/*/*.[ch] tools/*.c examples/*.c bench/*.[ch] \
	tests/*/*.[ch])
SCRIPTS := .ci/run tests/run tests/fuzz/run $(wildcard scripts/* completion/* bench/*.sh tests/*/*.sh)
JOBS_FLAG = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

.PHONY: all help install uninstall deb test-programs test check fuzz demo sounds bench accuracy models \
	format lint tidy compile_commands.json clean no-plugin
.SECONDARY:
.DELETE_ON_ERROR:

all: $(PROGRAMS) $(LIBRARY) $(PLUGIN) ## build the programs into build/bin, and the library and plug-in into build/lib

no-plugin:
	@echo "The LV2 plug-in is left out, as lv2-dev is not installed." >&2

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z_.-]+:.*## / { printf "make %-22s %s\n", $$1, $$2 }' Makefile
	@echo "Variables: BUILD=$(BUILD) PREFIX=$(PREFIX) DESTDIR CC CFLAGS LDFLAGS"

install: all ## install into PREFIX
	@scripts/install add $(VERSION) $(LIBRARY) $(BUNDLE) $(PROGRAMS)

uninstall: ## remove what was installed
	@scripts/install remove $(VERSION) $(LIBRARY) $(BUNDLE) $(PROGRAMS)

deb: ## install missing packages, then build and test a Debian package in build/deb
	@scripts/install-packages build jack test deb
	@scripts/build-deb $(BUILD)/deb

test-programs: all $(TEST_PROGRAMS) $(PRELOADS) $(BUILD)/tests/daemon/midi_sender ## build all that tests/run needs

# The build runs in a second make, because the first may have started without a compiler.
test: ## install missing packages, then run `make check`
	@scripts/install-packages build jack test
	@$(MAKE) -s check

check: ## build and run all tests; installs nothing
	@$(MAKE) -s $(JOBS_FLAG) test-programs
	@BUILD=$(BUILD) tests/run

fuzz: ## install missing packages, then fuzz the readers (all, or FUZZ_TARGETS)
	@scripts/install-packages build fuzz
	@$(MAKE) -s $(JOBS_FLAG) BUILD=$(BUILD)/fuzz CC=clang $(BUILD)/fuzz/fuzzer CFLAGS="-O1 -g \
		-fsanitize=fuzzer-no-link,address,undefined,float-cast-overflow -fno-sanitize-recover=all"
	@tests/fuzz/run $(BUILD)/fuzz/fuzzer $(FUZZ_TARGETS)

demo: ## install missing packages, then play a piece for a small orchestra into build/demo.wav
	@scripts/install-packages build jack
	@$(MAKE) -s $(JOBS_FLAG) all
	@scripts/demo $(BUILD)/bin/glooo-synth config/demo-orchestra.score $(BUILD)/demo.wav \
		config/orchestra.yml

sounds: $(BUILD)/bin/glooo-render ## render the README's examples into docs/sounds
	$< -q -c orchestra config/demo-orchestra.score --outputs binaural -o docs/sounds/orchestra.mp3
	for name in cello tenor-sax piano; do \
		$< -q -m $$name config/demo-$$name.score --set master_volume=2 -o docs/sounds/$$name.mp3 || exit; \
	done

bench: ## install missing packages, then run the benchmarks (all, or BENCH_ROWS)
	@scripts/install-packages build jack bench
	@$(MAKE) -s $(JOBS_FLAG) all $(BUILD)/bench/bench
	@$(BUILD)/bench/bench models $(BENCH_ROWS)
	@$(if $(BENCH_ROWS),,bench/programs.sh $(BUILD)/bin)

accuracy: $(BUILD)/bin/glooo-info $(BUILD)/bin/glooo-model ## measure the shipped models (all, or MODELS) against GLOOO_CORPUS
	@scripts/accuracy $(BUILD)/bin models $(MODELS)

models: $(BUILD)/bin/glooo-model ## rebuild the shipped models (all, or MODELS) from GLOOO_CORPUS
	@scripts/build-models $< models $(MODELS)

format: ## format the C files in place
	@clang-format -i $(C_FILES)

lint: ## check the format, and run shellcheck and clang-tidy
	clang-format --dry-run --Werror $(C_FILES)
	shellcheck --external-sources $(SCRIPTS)
	@$(MAKE) -s $(JOBS_FLAG) --keep-going --output-sync tidy

tidy: $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))

# The analyzer's default budget of paths would triple the time.
$(BUILD)/tidy/%.ok: %.c $(filter %.h,$(C_FILES)) .clang-tidy
	@mkdir -p $(@D)
	clang-tidy --quiet $< -- $(ALL_CPPFLAGS) -Itests -std=c17 $(WARNINGS) -fno-caret-diagnostics \
		-Xclang -analyzer-config -Xclang max-nodes=40000
	@touch $@

compile_commands.json: ## write the compilation database for clangd and other tools
	@$(MAKE) -s --dry-run --always-make $(call object,$(filter %.c,$(C_FILES))) | \
		scripts/compile-commands >$@

clean: ## remove the build folder
	rm -rf $(BUILD)

$(BUILD)/obj/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(ALL_CFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/obj/tests/%.o: ALL_CPPFLAGS += -Itests
$(BUILD)/obj/src/dsp/kernels_%.o: ALL_CFLAGS += -ffp-contract=fast
ifneq ($(filter x86_64-%,$(shell $(CC) -dumpmachine 2>/dev/null)),)
$(BUILD)/obj/src/dsp/kernels_avx2.o: ALL_CFLAGS += -mavx2 -mfma
$(BUILD)/obj/src/dsp/kernels_avx512.o: ALL_CFLAGS += -mavx512f -mfma
endif

$(CORE): $(call object,$(CORE_SOURCES))
$(DAEMON): $(call object,$(DAEMON_SOURCES))
$(BUILD)/support.a: $(call object,$(SUPPORT_SOURCES))
$(CORE) $(DAEMON) $(BUILD)/support.a:
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/bin/%: $(BUILD)/obj/tools/%.o $(CORE)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(ALL_LDLIBS) -o $@

$(BUILD)/bin/glooo-synth: $(call object,src/daemon/main.c) $(DAEMON) $(CORE)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(shell pkg-config --libs jack) $(ALL_LDLIBS) -o $@

SHARED = $(CC) $(ALL_CFLAGS) $(LDFLAGS) -shared -Wl,--gc-sections,--as-needed \
	-Wl,--version-script=$(filter %.map,$^) $(filter-out %.map,$^) \
	$(shell pkg-config --libs fftw3f zlib) -lm $(LDLIBS) -o $@

$(LIBRARY): $(call object,$(wildcard src/library/*.c)) $(CORE) src/library/exports.map
	@mkdir -p $(@D)
	$(SHARED) -Wl,-soname,$(SONAME)
	ln -sf $(SONAME) $(@D)/libglooo.so

$(BUNDLE)/glooo.so: $(call object,src/plugin/plugin.c src/plugin/models.c src/plugin/ports.c) $(CORE) src/plugin/exports.map
	@mkdir -p $(@D)
	$(SHARED)

$(BUILD)/describe-plugins: $(call object,src/plugin/describe.c src/plugin/ports.c) $(CORE)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(ALL_LDLIBS) -o $@

$(BUNDLE)/%.ttl: $(BUILD)/describe-plugins $(wildcard models/*.glooo)
	@mkdir -p $(@D)
	$< $* $(MODEL_NAMES) >$@

$(BUILD)/bench/bench: $(call object,$(wildcard bench/*.c)) $(CORE)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $^ $(shell pkg-config --libs fluidsynth) $(ALL_LDLIBS) -o $@

CONFINED := -Wl,--wrap=path_beside,--wrap=locate_beside,--wrap=locator_find,--wrap=file_read

$(BUILD)/fuzzer: $(call object,tests/fuzz/fuzzer.c $(FUZZ_SOURCES)) $(CORE)
	$(CC) $(ALL_CFLAGS) -fsanitize=fuzzer $(LDFLAGS) $(CONFINED) $^ $(ALL_LDLIBS) -o $@

$(BUILD)/tests/fuzz/test_%: $(call object,tests/fuzz/test_%.c $(FUZZ_SOURCES)) $(BUILD)/support.a $(CORE)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $(CONFINED) $^ -lcmocka $(ALL_LDLIBS) -o $@

$(BUILD)/tests/daemon/test_realtime $(BUILD)/tests/plugin/test_realtime: $(call object,tests/realtime/watch.c)

$(BUILD)/obj/tests/plugin/%.o $(BUILD)/tidy/tests/plugin/%.ok: ALL_CPPFLAGS += $(shell pkg-config --cflags lilv-0)
$(BUILD)/tests/plugin/test_%: $(call object,tests/plugin/test_%.c tests/plugin/host.c) $(BUILD)/support.a $(CORE) | $(PLUGIN)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(filter %.a,$^) -lcmocka \
		$(shell pkg-config --libs lilv-0) $(ALL_LDLIBS) -o $@

# Preloaded libraries are built without CFLAGS, because they must not need a sanitizer's runtime.
$(BUILD)/tests/%.so: tests/%.c Makefile
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(WARNINGS) -shared -fPIC $< -o $@

$(BUILD)/tests/daemon/midi_sender: tests/daemon/midi_sender.c Makefile
	@mkdir -p $(@D)
	$(CC) $(ALL_CPPFLAGS) $(WARNINGS) $< $(shell pkg-config --libs jack) -o $@

$(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(BUILD)/support.a $(DAEMON) $(CORE)
	@mkdir -p $(@D)
	$(CC) $(ALL_CFLAGS) $(LDFLAGS) $(filter %.o,$^) $(filter %.a,$^) -lcmocka $(ALL_LDLIBS) -o $@

-include $(wildcard $(patsubst %.c,$(BUILD)/obj/%.d,$(filter %.c,$(C_FILES))))
