.PHONY: soak-lights

LIGHT_TABLES ?= 3000

soak-lights: all ## test the proofs of LIGHT_TABLES generated tables against the search and z3
	$(TEST_ENVIRONMENT) $(PYTHON) tests/bench/soak_lights.py $(LIGHT_TABLES)
