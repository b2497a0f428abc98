# Debian has no pynng, so `make test` tries only the standard library's robot. This runs the same tests on the other.
.PHONY: test-pynng

PYNNG_VENV = $(BUILD)/pynng

test-pynng: all $(PYNNG_VENV)/installed ## test the example robot on pynng, which it installs with pip
	ASKEW_PYNNG_PYTHON=$(abspath $(PYNNG_VENV))/bin/python $(TEST_ENVIRONMENT) \
		$(PYTHON) -m pytest -q -p no:cacheprovider tests/e2e/test_python_robots.py $(PYTEST_FLAGS)

$(PYNNG_VENV)/installed: examples/robots/requirements.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/pip install --quiet --requirement $<
	@touch $@
