# make             builds build/segsim and the library; installs nothing
# make HEADLESS=1  the same without the window, pictures and SVG, and their libraries
# make lib         builds only the library, which needs only cJSON
# make demo        installs what is missing, builds, and replays a sample
# make test        installs what is missing, builds, and runs the tests
# make windows     cross-builds the headless program and the libraries for Windows
# make install     with PREFIX and DESTDIR; also uninstall, and deb
# docs/development.md has the rest.

BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
OBJCOPY ?= objcopy
OBJDUMP ?= objdump
VERSION := $(shell sed -n 's/.*SEGSIM_VERSION "\(.*\)"/\1/p' sim/segsim.h)
JOBS := $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)

include frontend/package/platform.mk

# The parts, and the packages that each needs beyond those of the parts before it.
sources = $(sort $(shell find $(1) -name '*.c'))
objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))

CORE := $(filter-out sim/util/os/%,$(call sources,sim models)) $(call sources,$(OS_FOLDER)) \
	frontend/device.c frontend/device_diagnosis.c traces/vcd_writer.c
LIBRARY := $(call sources,frontend/library)
HEADLESS_PARTS := $(filter-out $(CORE) frontend/cli/main.c, \
	$(call sources,traces frontend/run frontend/review frontend/scenario frontend/header frontend/cli)) \
	$(wildcard frontend/firmware/*.c)
DRAW := $(call sources,frontend/draw)
WINDOW := $(call sources,frontend/window)
AVR := $(call sources,frontend/firmware/avr)
TESTS := $(sort $(wildcard tests/*.c tests/reference/*.c tests/faults/*.c)) tests/fuzz/targets.c tests/fuzz/paths.c

CORE_PACKAGES := libcjson
HEADLESS_PACKAGES := $(CORE_PACKAGES) zlib libzip
DRAW_PACKAGES := $(HEADLESS_PACKAGES) cairo librsvg-2.0 libxml-2.0 libgif
WINDOW_PACKAGES := $(DRAW_PACKAGES) sdl2
AVR_PACKAGES := $(HEADLESS_PACKAGES) simavr libelf
TEST_PACKAGES := $(WINDOW_PACKAGES) check

# Other people's headers are system headers, so that our warnings are about our code.
package_cflags = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(1) 2>/dev/null))
package_libs = $(shell $(PKG_CONFIG) --libs $(1) 2>/dev/null)

# Each part is compiled with its own packages' headers alone.
$(call objects,$(CORE) $(LIBRARY)): PACKAGES := $(CORE_PACKAGES)
$(call objects,$(HEADLESS_PARTS) frontend/cli/main.c): PACKAGES := $(HEADLESS_PACKAGES)
$(call objects,$(DRAW)): PACKAGES := $(DRAW_PACKAGES)
$(call objects,$(WINDOW)): PACKAGES := $(WINDOW_PACKAGES)
$(call objects,$(AVR)): PACKAGES := $(AVR_PACKAGES)
$(BUILD)/obj/tests/%.o: PACKAGES = $(TEST_PACKAGES) $(if $(HAVE_AVR),simavr)

BASE_FLAGS := -std=c11 -I. $(PLATFORM_FLAGS)
WARNINGS := -Wall -Wextra
STRICT := -Werror -Wpedantic -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
	-Wold-style-definition -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla -Wdouble-promotion

$(call objects,traces/formats/libzip.c traces/fast_inflate.c): BASE_FLAGS += $(SONAME_FLAGS)

# segsim-avr is built only where simavr is.
HAVE_AVR := $(shell $(PKG_CONFIG) --exists simavr libelf && echo yes)

PROGRAMS := $(BUILD)/segsim$(EXE) $(if $(HAVE_AVR),$(BUILD)/segsim-avr$(EXE))
DRAW_MODULE := $(BUILD)/modules/$(call module_file,draw)
WINDOW_MODULE := $(BUILD)/modules/$(call module_file,window)
MODULES := $(if $(filter-out 0,$(HEADLESS)),,$(DRAW_MODULE) $(WINDOW_MODULE))
C_FILES = $(shell find sim models traces frontend tests examples -name '*.[ch]' -o -name '*.ino' | sort)

# A program or a module takes from these archives just what it calls.
CORE_ARCHIVE := $(BUILD)/obj/core.a
HEADLESS_ARCHIVES := $(BUILD)/obj/headless.a $(CORE_ARCHIVE)
DRAW_ARCHIVES := $(BUILD)/obj/draw.a $(HEADLESS_ARCHIVES)

.DELETE_ON_ERROR:
.PHONY: all lib demo test run-tests sanitize lint layers parts format strict reproducible clean
.PHONY: need-lib need-headless need-build

all: $(PROGRAMS) $(MODULES) lib
ifeq ($(MODULES),)
	@rm -rf $(BUILD)/modules
endif

lib: $(BUILD)/libsegsim.a $(BUILD)/$(SHARED_LIBRARY)

# link PACKAGES[,FLAGS]
link = @mkdir -p $(@D); echo "LD $@"; \
	$(CC) $(CFLAGS) $(LDFLAGS) $(2) -o $@ $^ $(call package_libs,$(filter-out $(NOT_LINKED),$(1))) \
	$(SYSTEM_LIBRARIES) $(LDLIBS)
$(PROGRAMS) $(MODULES): NOT_LINKED := $(LOADED_PACKAGES)

$(BUILD)/segsim$(EXE): $(call objects,frontend/cli/main.c) $(HEADLESS_ARCHIVES) | $(MODULES)
	$(call link,$(HEADLESS_PACKAGES))

$(BUILD)/segsim-avr$(EXE): $(call objects,$(AVR)) $(HEADLESS_ARCHIVES) | $(MODULES)
	$(call link,$(AVR_PACKAGES))

$(DRAW_MODULE): $(call objects,frontend/draw/module.c) $(DRAW_ARCHIVES)
	$(call link,$(DRAW_PACKAGES),-shared)

$(WINDOW_MODULE): $(call objects,$(WINDOW)) $(DRAW_ARCHIVES)
	$(call link,$(WINDOW_PACKAGES),-shared)

# Each library is made from one object, in which only the public names are global.
$(BUILD)/obj/libsegsim.o: $(call objects,$(LIBRARY)) $(CORE_ARCHIVE)
$(BUILD)/obj/libsegsim.o $(BUILD)/obj/libsegsim-host.o:
	@$(CC) -r -nostdlib -o $@ $^
	@$(call keep_names_private,$@)

$(BUILD)/$(SHARED_LIBRARY): $(BUILD)/obj/libsegsim.o
	$(call link,$(CORE_PACKAGES),$(SHARED_FLAGS))
	@$(if $(LINK_NAME),ln -sf $(SHARED_LIBRARY) $(BUILD)/$(LINK_NAME))

$(BUILD)/lib%.a: $(BUILD)/obj/lib%.o
	@echo "AR $@"
	@rm -f $@ && $(AR) rcs $@ $<

$(CORE_ARCHIVE): $(call objects,$(CORE)) $(BUILD)/data/builtin_panels.o $(BUILD)/data/builtin_parts.o
$(BUILD)/obj/headless.a: $(call objects,$(HEADLESS_PARTS))
$(BUILD)/obj/draw.a: $(call objects,$(DRAW))
$(BUILD)/obj/%.a:
	@rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(BASE_FLAGS) $(call package_cflags,$(PACKAGES)) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) \
		$(CODE_FLAGS) -MMD -MP -c -o $@ $<

$(BUILD)/data/builtin_panels.c: $(wildcard frontend/panels/*.json)
$(BUILD)/data/builtin_parts.c: $(wildcard models/sce/parts/*.json)
$(BUILD)/data/%.c: frontend/package/embed
	@mkdir -p $(@D)
	@sh frontend/package/embed $* $(sort $(filter %.json,$^)) >$@

$(BUILD)/data/%.o: $(BUILD)/data/%.c sim/util/base.h
	@$(CC) $(BASE_FLAGS) $(CPPFLAGS) $(CFLAGS) $(CODE_FLAGS) -c -o $@ $<

# A missing package is named before the compiler trips over it.
$(call objects,$(CORE) $(LIBRARY)): | need-lib
$(call objects,$(HEADLESS_PARTS) frontend/cli/main.c): | need-headless
$(call objects,$(DRAW) $(WINDOW)): | need-build
need-lib: PACKAGES := $(CORE_PACKAGES)
need-headless: PACKAGES := $(HEADLESS_PACKAGES)
need-build: PACKAGES := $(WINDOW_PACKAGES)
need-lib need-headless need-build:
	@$(PKG_CONFIG) --print-errors --short-errors --exists $(PACKAGES) || \
		{ sh .ci/packages --list $(@:need-%=%); exit 1; }

# These call make again, because the flags above are read before the packages are there.
DEMO := --chip bu9795afv --panel thermometer traces/samples/thermometer.bus
demo:
	@sh .ci/packages build
	@$(MAKE) --no-print-directory -s -j$(JOBS) $(BUILD)/segsim$(EXE)
	@$(BUILD)/segsim run --png $(BUILD)/demo.png $(DEMO)
	@echo "The picture is in $(BUILD)/demo.png."
	@if [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ]; then $(BUILD)/segsim view $(DEMO) || true; fi

test:
	@sh .ci/packages build test avr
	@$(MAKE) --no-print-directory -s -j$(JOBS) run-tests

$(BUILD)/tests: $(call objects,$(TESTS) $(LIBRARY) $(WINDOW)) $(DRAW_ARCHIVES)
	$(call link,$(TEST_PACKAGES))

run-tests: all $(BUILD)/tests
	SEGSIM_BUILD=$(BUILD) SEGSIM_CC="$(CC) $(CFLAGS)" $(BUILD)/tests

SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
SANITIZER_OPTIONS := LSAN_OPTIONS=suppressions=$(CURDIR)/.ci/leaks.supp:print_suppressions=0 \
	ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99
sanitize:
	@$(SANITIZER_OPTIONS) $(MAKE) --no-print-directory -s -j$(JOBS) BUILD=$(BUILD)/sanitize \
		CFLAGS="-O1 -g $(SANITIZERS)" run-tests

strict:
	@for cc in gcc clang; do echo "strict warnings: $$cc"; \
		$(MAKE) --no-print-directory -s -j$(JOBS) BUILD=$(BUILD)/strict-$$cc CC=$$cc CFLAGS=-O2 \
		WARNINGS="$(WARNINGS) $(STRICT)" all || exit 1; done

reproducible: strict
	@for cc in gcc clang; do \
		$(MAKE) --no-print-directory -s -j$(JOBS) BUILD=$(BUILD)/plain-$$cc CC=$$cc CFLAGS=-O0 \
		$(BUILD)/plain-$$cc/segsim || exit 1; done
	@sh .ci/reproducible $(foreach kind,strict plain,$(foreach cc,gcc clang,$(BUILD)/$(kind)-$(cc)/segsim))

WINDOWS_C_FILES := sim/util/os/windows/% tests/windows/%
lint: $(BUILD)/segsim $(BUILD)/include/segsim
	@clang-format --dry-run --Werror $(C_FILES)
	@printf '%s\n' $(filter-out tests/firmware/% examples/own-glass/% $(WINDOWS_C_FILES),$(filter %.c,$(C_FILES))) | \
		xargs -P$(JOBS) -I{} clang-tidy --quiet {} -- $(BASE_FLAGS) $(call package_cflags,$(TEST_PACKAGES) simavr) \
		$(SONAME_FLAGS) -DWITH_AVR $(HOST_INCLUDES) -Iexamples/host/zephyr \
		-idirafter $(BUILD)/include/segsim/stm32 -idirafter sim -fno-caret-diagnostics
	@printf '%s\n' $(filter $(WINDOWS_C_FILES),$(filter %.c,$(C_FILES))) | xargs -P$(JOBS) -I{} clang-tidy --quiet \
		--checks=-performance-no-int-to-ptr {} -- --target=$(MINGW) -isystem /usr/$(MINGW)/include \
		-std=c11 $(WINDOWS_FLAGS) -I. -Isim -fno-caret-diagnostics
	@mkdir -p $(BUILD)/own-glass && $(BUILD)/segsim panel examples/own-glass/glass.csv --chip bu9795afv \
		--pins 1-4=COM0-COM3,5-12=SEG4-SEG11 --header >$(BUILD)/own-glass/glass.h 2>/dev/null
	@clang-tidy --quiet $(wildcard tests/firmware/*.c) examples/own-glass/main.c -- -isystem $(BUILD)/own-glass \
		--target=avr -mmcu=atmega328p -O1 \
		-isystem /usr/lib/avr/include -w -fno-caret-diagnostics

layers: all
	@sh .ci/layers $(BUILD)/obj

parts:
	@MAKE="$(MAKE)" sh .ci/parts $(BUILD)/parts

format:
	@clang-format -i $(C_FILES)

clean:
	rm -rf $(BUILD)

include frontend/firmware/host/host.mk frontend/package/install.mk frontend/package/windows.mk tests/proof.mk

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d $(BUILD)/obj/*/*/*/*/*.d)
