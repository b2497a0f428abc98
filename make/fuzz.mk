# libFuzzer on the parsers. The default is CI's short, seeded pass; for a long one:
#   make fuzz FUZZ_FLAGS=-max_total_time=600
# A finding is saved in build-fuzz/, and the target's program takes it as an argument to repeat it.
.PHONY: fuzz fuzz-run

FUZZERS ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_FLAGS ?= -seed=1 -runs=30000
FUZZ_PROGRAMS = $(FUZZERS:%=$(BUILD)/tests/fuzz/fuzz_%)
SEEDS_scenario = examples/scenarios tests/fixtures/format-1
SEEDS_trace = tests/fixtures/format-1

fuzz: ## fuzz the parsers (needs clang)
	$(MAKE) BUILD=$(BUILD)-fuzz CC=clang CFLAGS='-O1 -g -fsanitize=fuzzer-no-link $(SANITIZERS)' fuzz-run

fuzz-run: $(FUZZERS:%=fuzz-%-run)

fuzz-%-run: $(BUILD)/tests/fuzz/fuzz_% $(BUILD)/words.dict
	@mkdir -p $(BUILD)/corpus/$*
	@$< $(FUZZ_FLAGS) -max_len=6000 -timeout=20 -dict=$(BUILD)/words.dict -artifact_prefix=$(BUILD)/$*- \
		$(BUILD)/corpus/$* $(or $(SEEDS_$*),tests/fuzz/seeds/$*) > $(BUILD)/$*.log 2>&1 || (tail -n 60 $(BUILD)/$*.log; false)
	@echo "fuzz $*: $$(tail -n 1 $(BUILD)/$*.log)"

# The words that the parsers know, and the numbers at the ends of a double's range.
$(BUILD)/words.dict: $(wildcard proto/*.c base/*.c algorithms/*.c)
	@mkdir -p $(@D)
	@(grep -oh '"[a-z_-]\{2,20\}"' $^ | sort -u; printf '"%s"\n' 1.7e308 5e-324 1e-300) > $@

$(FUZZ_PROGRAMS): %: %.o $(LIBRARY)
	@$(LINK) -fsanitize=fuzzer $^ $(LIBS) -o $@
