.PHONY: docs

PAGES ?= $(wildcard README.md docs/*.md)

## docs: draw the pictures in the README and docs/ again, from the requests there (PAGES= picks some)
docs: $(BUILD)/partshot
	@sh .make/pictures.sh $< $(PAGES)

.PHONY: screenshot

## screenshot: take the screenshots in docs/ again (the viewer shows the Inter font, if that is installed)
screenshot: $(BUILD)/partshot $(NODE_MODULES)
	@PROGRAM=$< node $(NODE_PROJECT)/screenshot.js docs/images/viewer.png
	@PROGRAM=$< node $(NODE_PROJECT)/report_screenshot.js docs/images/report.jpg
