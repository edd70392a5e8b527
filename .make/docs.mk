.PHONY: docs

PAGES ?= $(wildcard README.md docs/*.md)

## docs: draw the pictures in the README and docs/ again, from the requests there (PAGES= picks some)
docs: $(BUILD)/partshot
	@sh .make/pictures.sh $< $(PAGES)
