# Check suites (tests/unit/test_*.c), end-to-end tests (tests/e2e/) and benchmarks (tests/bench/bench_*.py).
.PHONY: test test-unit test-e2e test-sanitized bench run-benches soak soak-faults soak-searches

UNIT_TESTS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))
BENCH_PROGRAMS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/bench/*.c))
BENCHES ?= $(sort $(wildcard tests/bench/bench_*.py))
TEST_ENVIRONMENT = ASKEW_BUILD=$(abspath $(BUILD)) PYTHONDONTWRITEBYTECODE=1
# Many tests wait for timers and sockets, so more of them run at once than there are cores.
TEST_JOBS ?= $$(($$(nproc) + 2))
SANITIZERS = -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

test: test-unit test-e2e ## run the tests; needs no Docker

test-unit: $(UNIT_TESTS) $(BUILD)/askew-robotd
	@set -e; for suite in $(UNIT_TESTS); do $(TEST_ENVIRONMENT) $$suite; done

test-e2e: all
	$(TEST_ENVIRONMENT) $(PYTHON) -m pytest -q -p no:cacheprovider -n $(TEST_JOBS) tests/e2e $(PYTEST_FLAGS)

# A sanitizer's default exit code, 1, would pass for "refuted".
test-sanitized: ## the same under ASan and UBSan
	ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 ASKEW_SANITIZED=1 \
		$(MAKE) BUILD=$(BUILD)-sanitized CFLAGS='-O1 -g $(SANITIZERS)' TEST_JOBS=auto test

bench: ## measure the speed and memory of the release build
	@$(MAKE) $(RELEASE_VARIABLES) run-benches

run-benches: all $(BENCH_PROGRAMS)
	@set -e; for bench in $(BENCHES); do $(TEST_ENVIRONMENT) $(PYTHON) $$bench; done

# The soaks look for bugs, so they keep the assertions. As goals of one make, they run one after another.
soak: ## the long property tests: of faults, searches and proofs
	@$(MAKE) soak-faults soak-searches soak-prove soak-lights soak-synth

soak-faults: all
	$(TEST_ENVIRONMENT) $(PYTHON) tests/bench/soak_faults.py 20000
	$(TEST_ENVIRONMENT) $(PYTHON) tests/bench/soak_timed.py 20000

soak-searches: all
	$(TEST_ENVIRONMENT) $(PYTHON) tests/bench/soak_check.py
	$(TEST_ENVIRONMENT) $(PYTHON) tests/bench/soak_many.py
	$(TEST_ENVIRONMENT) $(PYTHON) tests/bench/soak_refutations.py

$(UNIT_TESTS): %: %.o $(BUILD)/tests/unit/main.o $(LIBRARY)
	@$(LINK) -O0 -w $^ $(LIBS) $$(pkg-config --libs check) -o $@

$(BUILD)/tests/bench/timed_diagnosis $(BUILD)/tests/bench/without_diagnosis: $(BUILD)/cli/main.o
$(BENCH_PROGRAMS): %: %.o $(LIBRARY)
	@$(LINK) $(filter %.o,$^) $(LIBRARY) $(LIBS) -o $@
