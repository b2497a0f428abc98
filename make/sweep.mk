# What the tests of sweeps need: a build that leaves all arithmetic to GMP, and a Slurm cluster.
.PHONY: test-slurm

FULL_PRECISION = $(BUILD)/full-precision
FULL_PRECISION_OBJECTS = $(patsubst $(BUILD)/%,$(FULL_PRECISION)/%,$(BUILD)/cli/main.o $(LIBRARY_OBJECTS))

# The switch is in scheduler/model/exact.h, so only the sources that reach that header are compiled again.
$(FULL_PRECISION)/%.o: %.c $(BUILD)/%.o
	@mkdir -p $(@D)
	@if grep -q '\<exact\.h' $(BUILD)/$*.d; then $(COMPILE) -DASKEW_FULL_PRECISION -O0 -fno-lto -c $< -o $@; \
	else cp $(BUILD)/$*.o $@; fi

$(FULL_PRECISION)/askew: $(FULL_PRECISION_OBJECTS) $(BUILD)/nng-version
	@echo "  LD  $@"
	@$(LINK) $(FULL_PRECISION_OBJECTS) $(LIBS) -o $@

test-e2e: $(FULL_PRECISION)/askew

# Slurm gets a network that has only loopback, and its processes end with the test, however that ends.
PRIVATE_HOST = unshare $$([ "$$(id -u)" = 0 ] || echo --map-root-user) --net --uts --pid --mount-proc --kill-child

test-slurm: all ## run examples/slurm on a one-node Slurm of its own (installs Debian's packages)
	@make/install-packages.sh make/packages/slurm.txt
	$(TEST_ENVIRONMENT) PYTHONPATH=tests/e2e $(PRIVATE_HOST) $(PYTHON) -m pytest -q -p no:cacheprovider tests/slurm $(PYTEST_FLAGS)
