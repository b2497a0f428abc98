# Debian and Ubuntu packages, one a line, in make/packages/: build*.txt to build, test*.txt for `make test`, and
# ci*.txt for what only .ci/run needs. `deps` leaves the test packages out when the other goals only build or install.
.PHONY: deps deps-ci

OTHER_GOALS = $(filter-out deps,$(ALL_GOALS))
ONLY_BUILDS = $(and $(OTHER_GOALS),$(if $(filter-out all release demo install uninstall deb,$(OTHER_GOALS)),,yes))

deps: ## install whichever packages are missing (asks for sudo)
	@make/install-packages.sh make/packages/build*.txt $(if $(ONLY_BUILDS),,make/packages/test*.txt)

deps-ci:
	@make/install-packages.sh make/packages/build*.txt make/packages/test*.txt make/packages/ci*.txt
