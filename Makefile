# `make help` lists the targets. This file only decides what runs at the same time. The programs are built by
# make/build.mk, and each further job has a file of its own in make/.

# Use every core. A -j on the command line overrides this one, and a nested make shares the jobs of its parent.
ifeq ($(MAKELEVEL)$(findstring -j,$(shell echo "$$MAKEFLAGS")),0)
MAKEFLAGS += -j$(shell nproc)
endif
MAKEFLAGS += --no-print-directory

ifeq ($(word 2,$(MAKECMDGOALS)),)
include make/build.mk $(filter-out make/build.mk,$(sort $(wildcard make/*.mk)))
else
# Several goals, as in `make clean all` or `make deps demo`, are made one after another, each by a parallel make.
.NOTPARALLEL:
.PHONY: $(MAKECMDGOALS)
$(sort $(MAKECMDGOALS)):
	@$(MAKE) $@ ALL_GOALS='$(MAKECMDGOALS)'
endif
