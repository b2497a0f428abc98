# The longer tests of proofs.
.PHONY: test-smt soak-prove

PROOF_RULES ?= 20000

test-smt: all ## have z3 confirm the certificates of the paper's algorithms, and others
	$(TEST_ENVIRONMENT) PYTHONPATH=tests/e2e $(PYTHON) -m pytest -q -p no:cacheprovider tests/smt $(PYTEST_FLAGS)

soak-prove: all $(BUILD)/tests/unit/test_proofs ## test the proofs of PROOF_RULES generated rules against the search
	$(TEST_ENVIRONMENT) $(PYTHON) tests/bench/soak_prove.py $(PROOF_RULES)
