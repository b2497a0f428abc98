.PHONY: soak-synth

soak-synth: all ## let askew synth rediscover the paper's algorithms, and the published counts for four colours
	$(TEST_ENVIRONMENT) $(PYTHON) tests/bench/soak_synth.py
