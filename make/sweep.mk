# What the tests of sweeps need: a build that leaves all arithmetic to GMP, and a Slurm cluster.
.PHONY: test-slurm

FULL_PRECISION = $(BUILD)/full-precision
# Only these folders can reach scheduler/model/exact.h.
FULL_PRECISION_SOURCES = $(filter-out base/% proto/% algorithms/% platform/% proof/% robotd/%,$(SOURCES))
FULL_PRECISION_OBJECTS = $(FULL_PRECISION_SOURCES:%.c=$(FULL_PRECISION)/%.o)

$(FULL_PRECISION)/%.o: %.c | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@$(COMPILE) -DASKEW_FULL_PRECISION -O0 -fno-lto -c $< -o $@

$(FULL_PRECISION)/cli/main.o: $(BUILD)/command_list.h

# The objects come first, so the library adds only the other folders.
$(FULL_PRECISION)/askew: $(FULL_PRECISION_OBJECTS) $(LIBRARY)
	@echo "  LD  $@"
	@$(LINK) $^ $(LIBS) -o $@

test-e2e: $(FULL_PRECISION)/askew

# Slurm gets a network that has only loopback, and its processes end with the test, however that ends.
PRIVATE_HOST = unshare $$([ "$$(id -u)" = 0 ] || echo --map-root-user) --net --uts --pid --mount-proc --kill-child

test-slurm: all ## run examples/slurm on a one-node Slurm of its own (installs Debian's packages)
	@make/install-packages.sh make/packages/slurm.txt
	$(TEST_ENVIRONMENT) PYTHONPATH=tests/e2e $(PRIVATE_HOST) $(PYTHON) -m pytest -q -p no:cacheprovider tests/slurm $(PYTEST_FLAGS)
