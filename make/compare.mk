# Compares this tree's programs with those of a release, which is built from the git history. For example:
#   make compare COMPARE_FLAGS='sweep errors -k phi'
.PHONY: compare

RELEASE ?= 2f22e26
# A branch or a tag can move, so the folder is named after the commit.
RELEASE_TREE = $(BUILD)/compare/$$(git rev-parse --short '$(RELEASE)^{commit}')

# The release is built as its own Makefile says, so none of this make's variables are passed on.
compare: all ## run several hundred commands with this build and with RELEASE, and compare all output
	@set -e; tree=$(RELEASE_TREE); \
	if [ ! -f $$tree/Makefile ]; then mkdir -p $$tree; git archive '$(RELEASE)' | tar -x -C $$tree; fi; \
	env -i PATH="$$PATH" make -s -C $$tree -j$$(nproc) all; \
	$(PYTHON) -B tests/compare/compare.py --build $(BUILD) --release $$tree $(COMPARE_FLAGS)
