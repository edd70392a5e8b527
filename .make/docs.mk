.PHONY: docs

PAGES ?= $(wildcard README.md docs/*.md)

## docs: draw the pictures in the README and docs/ again, from the requests there (PAGES= picks some)
docs: $(BUILD)/partshot
	@sh .make/pictures.sh $< $(PAGES)

.PHONY: screenshot

## screenshot: take the viewer's screenshot in docs/ again (it shows the Inter font, if that is installed)
screenshot: $(BUILD)/partshot $(NODE_MODULES)
	@PROGRAM=$< node $(NODE_PROJECT)/screenshot.js docs/images/viewer.png
