# The benchmark, coverage and fuzzing. The top Makefile includes this.

.PHONY: bench coverage fuzz

$(BUILD)/bench: $(call objects,$(wildcard tests/bench/*.c) $(WINDOW)) $(DRAW_ARCHIVES)
	$(call link,$(WINDOW_PACKAGES))

bench:
	@sh .ci/packages build bench
	@$(MAKE) --no-print-directory -s -j$(JOBS) $(BUILD)/segsim $(BUILD)/bench
	@folder=$$(mktemp -d) && trap 'rm -rf "$$folder"' EXIT INT && cd "$$folder" && \
		$(abspath $(BUILD))/bench $(abspath $(BUILD))/segsim

# Fails, and lists them, if any lines of models/ or frontend/scenario/ are reached by no test.
coverage:
	@sh .ci/packages build test avr
	@find $(BUILD)/coverage -name '*.gcda' -delete 2>/dev/null || true
	@$(MAKE) --no-print-directory -s -j$(JOBS) BUILD=$(BUILD)/coverage CC=gcc CFLAGS="-O0 --coverage" \
		run-tests
	@sh .ci/coverage $(BUILD)/coverage

FUZZ_SECONDS ?= 180
FUZZ_TARGETS ?= $(notdir $(wildcard tests/fuzz/inputs/*))
FUZZ_SEEDS_script := traces/samples/*.bus
FUZZ_SEEDS_diagnosis := traces/samples/*.bus
FUZZ_SEEDS_scenario := traces/samples/*.segsim.json
FUZZ_SEEDS_panel := frontend/panels/*.json
FUZZ_SEEDS_part := models/sce/parts/*.json
FUZZ_SEEDS_svg := examples/artwork/*.svg

$(call objects,tests/fuzz/main.c): CPPFLAGS += $(if $(HAVE_AVR),-DWITH_AVR)
$(BUILD)/fuzzer: $(call objects,$(wildcard tests/fuzz/*.c) $(if $(HAVE_AVR),frontend/firmware/avr/firmware.c)) \
		$(DRAW_ARCHIVES) | $(MODULES)
	$(call link,$(DRAW_PACKAGES) $(if $(HAVE_AVR),$(AVR_PACKAGES)),-fsanitize=fuzzer)

fuzz:
	@sh .ci/packages build avr fuzz
	@$(MAKE) --no-print-directory -s -j$(JOBS) BUILD=$(BUILD)/fuzz CC=clang \
		CFLAGS="-O1 -g $(SANITIZERS) -fsanitize=fuzzer-no-link" $(BUILD)/fuzz/fuzzer
	@$(MAKE) --no-print-directory -s -k -j$(JOBS) $(FUZZ_TARGETS:%=fuzz-%)

fuzz-%:
	@mkdir -p $(BUILD)/fuzz/corpus/$* $(if $(FUZZ_SEEDS_$*),&& cp $(FUZZ_SEEDS_$*) $(BUILD)/fuzz/corpus/$*)
	@folder=$$(mktemp -d) && trap 'rm -rf "$$folder"' EXIT && \
		SEGSIM_FUZZ=$* SEGSIM_FUZZ_FILE=$$folder/input.$(if $(filter part,$*),json,$*) $(SANITIZER_OPTIONS) $(BUILD)/fuzz/fuzzer \
		-max_total_time=$(FUZZ_SECONDS) -timeout=20 -max_len=8192 -entropic_scale_per_exec_time=1 \
		-artifact_prefix=$(BUILD)/fuzz/$*- \
		$(BUILD)/fuzz/corpus/$* tests/fuzz/inputs/$* >$(BUILD)/fuzz/$*.log 2>&1 </dev/null || \
		{ echo "$*: FAILED; see $(BUILD)/fuzz/$*.log"; exit 1; }
	@echo "$*: $$(tail -1 $(BUILD)/fuzz/$*.log)"
