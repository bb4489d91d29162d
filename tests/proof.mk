# The benchmark, coverage and fuzzing. The top Makefile includes this.

.PHONY: bench coverage fuzz

$(BUILD)/bench: $(call objects,$(wildcard tests/bench/*.c)) $(SHARED_OBJECTS)
	$(call link,$(PROGRAM_LIBS))

bench:
	@sh .ci/packages build bench
	@$(MAKE) --no-print-directory -s -j$(JOBS) $(BUILD)/segsim $(BUILD)/bench
	@folder=$$(mktemp -d) && trap 'rm -rf "$$folder"' EXIT INT && cd "$$folder" && \
		$(abspath $(BUILD))/bench $(abspath $(BUILD))/segsim
