# `make help` lists the targets. Each further job has a file of its own in make/.
BUILD ?= build
PYTHON ?= /usr/bin/python3
CFLAGS ?= -O2 -g
WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 $(WERROR)
# Traces must be the same on every machine, so nothing may be fused into a multiply-add.
LANGUAGE = -std=c11 -D_GNU_SOURCE -I. -I$(BUILD) -ffp-contract=off -fno-math-errno
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) $(CFLAGS) -ffp-contract=off $(LDFLAGS) -Wl,--as-needed
LIBS = $(NNG_LIBS) -luv -lmicrohttpd -lcjson -lgmp -lm -pthread

PROGRAMS = $(BUILD)/askew $(BUILD)/askew-robotd
FOLDERS = cli daemon view analysis sweep robotd runtime platform search proof algorithms scheduler proto base
SOURCES := $(sort $(shell find $(FOLDERS) -name '*.c'))
COMMANDS = $(basename $(notdir $(sort $(wildcard cli/commands/*.c))))
LIBRARY_OBJECTS = $(patsubst %.c,$(BUILD)/%.o,$(filter-out %/main.c proto/nng/patches.c,$(SOURCES)))
LIBRARY = $(BUILD)/libaskew.a

.PHONY: all demo clean help FORCE
.DELETE_ON_ERROR:

all: $(PROGRAMS) ## build askew and askew-robotd

include $(sort $(wildcard make/*.mk))

demo: all ## watch two robot processes gather against an asynchronous adversary
	$(BUILD)/askew run --algorithm ad --phi 25 --seed 7

$(BUILD)/%.o: %.c | $(AFTER_DEPS)
	@mkdir -p $(@D)
	@echo "  CC  $<"
	@$(COMPILE) -c $< -o $@

$(BUILD)/command_list.h: FORCE
	@mkdir -p $(@D)
	@printf 'COMMAND(%s)\n' $(COMMANDS) | cmp -s - $@ || printf 'COMMAND(%s)\n' $(COMMANDS) > $@

$(BUILD)/cli/main.o: $(BUILD)/command_list.h

$(LIBRARY): $(BUILD)/nng-version $(LIBRARY_OBJECTS)
	@rm -f $@
	@$(AR) rcs $@ $(LIBRARY_OBJECTS)

$(BUILD)/askew: $(BUILD)/cli/main.o $(LIBRARY)
$(BUILD)/askew-robotd: $(BUILD)/robotd/main.o $(LIBRARY)
$(PROGRAMS):
	@echo "  LD  $@"
	@$(LINK) $^ $(LIBS) -o $@

clean: ## remove everything built
	rm -rf $(BUILD) $(BUILD)-sanitized $(BUILD)-fuzz

help:
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/\1\t\2/p' Makefile make/*.mk | expand -t 16

-include $(shell find $(BUILD) -name '*.d' -type f 2>/dev/null)
