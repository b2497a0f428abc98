# Installs and packages the release build, with the scripts in packaging/.
.PHONY: release-to-install install uninstall deb lint-deb

PREFIX ?= /usr/local
# A shell may leave the tilde of PREFIX=~/.local as it is.
from_home = $(if $(filter ~ ~/%,$(firstword $(1))),$(HOME)$(patsubst ~%,%,$(1)),$(1))
PLACES = PREFIX=$(call quoted,$(call from_home,$(PREFIX))) DESTDIR=$(call quoted,$(call from_home,$(DESTDIR)))

# After `make CFLAGS=...`, a plain `sudo make install` uses those flags too, and leaves no files of root's in the build
# folder.
release-to-install:
	@make/as-folder-owner.sh $(RELEASE_BUILD) $(MAKE) release $(shell cat $(LAST_USER_FLAGS) 2>/dev/null) $(USER_FLAGS)

install: release-to-install ## install under PREFIX (/usr/local), staged in DESTDIR if that is given
	BUILD=$(RELEASE_BUILD) $(PLACES) packaging/install.sh $(COMMANDS)

uninstall: ## remove what install put there
	$(PLACES) packaging/uninstall.sh

deb: release-to-install ## make a Debian package in build/
	BUILD=$(RELEASE_BUILD) OUT=$(BUILD) packaging/deb.sh $(COMMANDS)

lint-deb: deb ## fail on lintian's errors in that package
	lintian --fail-on error --tag-display-limit 0 $(BUILD)/askew_*.deb
