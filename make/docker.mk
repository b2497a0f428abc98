# docs/docker.md lists what these tests do, and their switches.
.PHONY: test-docker

test-docker: ## test the image, the Compose stack, the package and the README's set-up (needs Docker)
	PYTHONPATH=tests/e2e PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m pytest -v -p no:cacheprovider tests/docker $(PYTEST_FLAGS)
