# The page's files and the example scenarios are built into askew. Its tests need a browser and LaTeX, so `make test` leaves
# them out.
.PHONY: test-browser

ASSETS = $(sort $(wildcard view/web/page/* examples/scenarios/*.json))

# The folders are listed so that a removed file is noticed.
$(BUILD)/asset_list.h: $(ASSETS) $(wildcard view/web/page examples/scenarios) make/viewer.mk
	@mkdir -p $(@D)
	@set -e; for file in $(ASSETS); do \
		echo "{\"$${file##*/}\", $$(wc -c < $$file), (const unsigned char[]){"; \
		od -An -v -tu1 $$file | sed 's/[0-9][0-9]*/&,/g'; \
		echo '0}},'; \
	done > $@

$(BUILD)/view/web/assets.o lint: $(BUILD)/asset_list.h

test-browser: all ## test the viewer and its exports in Chromium and LaTeX (make/packages/ci-viewer.txt)
	$(TEST_ENVIRONMENT) PYTHONPATH=tests/e2e $(PYTHON) -m pytest -q -p no:cacheprovider tests/browser $(PYTEST_FLAGS)
