# `make lint FILES="a.c b.py"` narrows either target to some files. .ci/run installs the tools.
.PHONY: lint format

FILES ?= $(wildcard $(shell git ls-files --cached --others --exclude-standard))
C_FILES = $(filter %.c %.h,$(FILES))
SCRIPT_FILES = $(filter %.js,$(FILES))
PYTHON_FILES = $(filter %.py,$(FILES))
SHELL_FILES = $(filter %.sh %.bash %.sbatch .ci/run,$(FILES))
RUFF ?= ruff
# Debian's ESLint reads .eslintrc.json, and .eslintignore lists the files that it skips. Only Debian's own Node.js
# finds ESLint's modules without NODE_PATH.
ESLINT ?= env NODE_PATH=/usr/share/nodejs eslint
each = printf '%s\n' $(1) | xargs -r

lint: $(BUILD)/command_list.h ## run the linters and the type checker
	@$(call each,$(C_FILES) $(SCRIPT_FILES)) clang-format --dry-run --Werror
	@$(call each,$(filter %.c,$(FILES))) -P $$(nproc) -I {} clang-tidy --quiet {} -- $(LANGUAGE) $(WARNINGS) -fno-caret-diagnostics
	@$(call each,$(PYTHON_FILES)) $(RUFF) check --quiet --no-cache
	@$(call each,$(PYTHON_FILES)) $(RUFF) format --quiet --no-cache --diff
	@$(call each,$(filter-out tests/%,$(PYTHON_FILES))) -n 1 mypy --strict --no-error-summary --cache-dir $(BUILD)/mypy
	@$(call each,$(SCRIPT_FILES)) $(ESLINT) --quiet --format unix
	@$(call each,$(SHELL_FILES)) shellcheck

format: ## format C, JavaScript and Python
	@$(call each,$(C_FILES) $(SCRIPT_FILES)) clang-format -i
	@$(call each,$(PYTHON_FILES)) $(RUFF) format --quiet --no-cache
