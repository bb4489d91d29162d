# make          builds build/segsim; installs nothing
# make demo     installs what is missing, builds, and replays a sample
# make test     installs what is missing, builds, and runs the tests
# make install  with PREFIX and DESTDIR; also uninstall, and deb
# docs/development.md has the rest.

BUILD ?= build
CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
OBJCOPY ?= objcopy
VERSION := $(shell sed -n 's/.*SEGSIM_VERSION "\(.*\)"/\1/p' sim/segsim.h)
SONAME := libsegsim.so.0
JOBS := $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)

CORE_PACKAGES := libcjson
PROGRAM_PACKAGES := $(CORE_PACKAGES) zlib libzip cairo librsvg-2.0 libxml-2.0 sdl2

# Other people's headers are system headers, so that our warnings are about our code.
package_cflags = $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(1) 2>/dev/null))
package_libs = $(shell $(PKG_CONFIG) --libs $(1) 2>/dev/null)

# No fused multiply-add: results must not depend on the compiler or the processor.
BASE_FLAGS := -std=c11 -D_GNU_SOURCE -I. -ffp-contract=off -pthread \
	$(call package_cflags,$(PROGRAM_PACKAGES)) $(call package_cflags,check)
WARNINGS := -Wall -Wextra
STRICT := -Werror -Wpedantic -Wconversion -Wstrict-prototypes -Wmissing-prototypes \
	-Wold-style-definition -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla -Wdouble-promotion
PROGRAM_LIBS = $(call package_libs,$(PROGRAM_PACKAGES)) -pthread -lm

# segsim-avr is built only where simavr is.
HAVE_AVR := $(shell $(PKG_CONFIG) --exists simavr libelf && echo yes)
BASE_FLAGS += $(call package_cflags,simavr)

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
LIBRARY := $(wildcard sim/*.c sim/*/*.c sim/*/*/*.c models/*.c models/*/*.c frontend/library/*.c) traces/vcd_writer.c
PROGRAM := $(filter-out $(LIBRARY) frontend/cli/main.c frontend/firmware/avr/%, \
	$(wildcard traces/*.c traces/*/*.c frontend/*.c frontend/*/*.c))
TESTS := $(wildcard tests/*.c tests/reference/*.c) tests/fuzz/targets.c
LIBRARY_OBJECTS := $(call objects,$(LIBRARY)) $(BUILD)/data/builtin_panels.o $(BUILD)/data/builtin_layouts.o
SHARED_OBJECTS := $(LIBRARY_OBJECTS) $(call objects,$(PROGRAM))
PROGRAMS := $(BUILD)/segsim $(if $(HAVE_AVR),$(BUILD)/segsim-avr)
C_FILES = $(shell find sim models traces frontend tests examples -name '*.[ch]' -o -name '*.ino' | sort)

.DELETE_ON_ERROR:
.PHONY: all demo test run-tests sanitize lint format strict reproducible clean check-packages

all: $(PROGRAMS) $(BUILD)/libsegsim.a $(BUILD)/$(SONAME)

link = @echo "LD $@"; $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(1) $(LDLIBS)

$(BUILD)/segsim: $(call objects,frontend/cli/main.c) $(SHARED_OBJECTS)
	$(call link,$(PROGRAM_LIBS))

$(BUILD)/segsim-avr: $(call objects,$(wildcard frontend/firmware/avr/*.c)) $(SHARED_OBJECTS)
	$(call link,$(call package_libs,simavr libelf) $(PROGRAM_LIBS))

$(BUILD)/$(SONAME): $(LIBRARY_OBJECTS)
	$(call link,-shared -Xlinker -soname=$(SONAME) $(call package_libs,$(CORE_PACKAGES)) -lm)
	@ln -sf $(SONAME) $(BUILD)/libsegsim.so

# One object, with all but the segsim_ symbols made local, so that none can clash with the user's.
$(BUILD)/libsegsim.a: $(LIBRARY_OBJECTS)
	@echo "AR $@"
	@$(CC) -r -nostdlib -o $(BUILD)/obj/libsegsim.o $^
	@$(OBJCOPY) --wildcard --keep-global-symbol='segsim_*' $(BUILD)/obj/libsegsim.o
	@rm -f $@ && $(AR) rcs $@ $(BUILD)/obj/libsegsim.o

$(BUILD)/obj/%.o: %.c | check-packages
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) $(BASE_FLAGS) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -fPIC -fvisibility=hidden -MMD -MP -c -o $@ $<

$(BUILD)/data/builtin_panels.c: $(wildcard frontend/panels/*.json)
$(BUILD)/data/builtin_layouts.c: $(wildcard models/sce/layouts/*.json)
$(BUILD)/data/%.c: frontend/package/embed
	@mkdir -p $(@D)
	@sh frontend/package/embed $* $(sort $(filter %.json,$^)) >$@

$(BUILD)/data/%.o: $(BUILD)/data/%.c sim/util/base.h
	@$(CC) $(BASE_FLAGS) $(CPPFLAGS) $(CFLAGS) -fPIC -fvisibility=hidden -c -o $@ $<

check-packages:
	@$(PKG_CONFIG) --exists $(PROGRAM_PACKAGES) || { sh .ci/packages --list build; exit 1; }

# These call make again, because the flags above are read before the packages are there.
DEMO := --chip bu9795afv --panel thermometer traces/samples/thermometer.bus
demo:
	@sh .ci/packages build
	@$(MAKE) --no-print-directory -s -j$(JOBS) $(BUILD)/segsim
	@$(BUILD)/segsim run --png $(BUILD)/demo.png $(DEMO)
	@echo "The picture is in $(BUILD)/demo.png."
	@if [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ]; then $(BUILD)/segsim view $(DEMO) || true; fi

test:
	@sh .ci/packages build test avr
	@$(MAKE) --no-print-directory -s -j$(JOBS) run-tests

$(BUILD)/tests: $(call objects,$(TESTS)) $(SHARED_OBJECTS)
	$(call link,$(call package_libs,check) $(PROGRAM_LIBS))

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

lint:
	@clang-format --dry-run --Werror $(C_FILES)
	@printf '%s\n' $(filter-out tests/firmware/%,$(filter %.c,$(C_FILES))) | \
		xargs -P$(JOBS) -I{} clang-tidy --quiet {} -- $(BASE_FLAGS) -idirafter sim -fno-caret-diagnostics
	@clang-tidy --quiet $(wildcard tests/firmware/*.c) -- --target=avr -mmcu=atmega328p -O1 \
		-isystem /usr/lib/avr/include -w -fno-caret-diagnostics

format:
	@clang-format -i $(C_FILES)

clean:
	rm -rf $(BUILD)

include frontend/package/install.mk tests/proof.mk

-include $(wildcard $(BUILD)/obj/*/*.d $(BUILD)/obj/*/*/*.d $(BUILD)/obj/*/*/*/*.d)
