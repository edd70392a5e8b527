# Formatters and linters. Each is a target of its own, and `make lint` runs them all.

CODE := scene render api server tests
C_FILES = $(foreach kind,c cc h,$(call files,$(CODE),*.$(kind)))
WEB_FILES = $(foreach kind,js ts css,$(call files,$(CODE),*.$(kind))) $(call files,server/viewer,*.html)
PYTHON_FILES = $(call files,$(CODE) docs .make .ci,*.py)
SHELL_FILES = .ci/run $(wildcard .make/debian/p*rm) .make/debian/postinst $(call files,$(CODE) docs docker .make .ci,*.sh)
NODE_TOOLS := $(NODE_PROJECT)/node_modules/.bin
# What `make tidy` checks.
FILES ?= $(filter-out %.h,$(C_FILES))

LINTERS := $(addprefix lint-,format layers shell python javascript openapi) tidy
.PHONY: lint format $(LINTERS)

## lint: install the linters, and run them all
lint:
	@$(INSTALL_PACKAGES) build test lint
	@$(MAKE) $(PARALLEL) --keep-going --output-sync $(LINTERS)

## format: format the C, JavaScript, CSS and HTML sources in place
format: $(NODE_MODULES)
	@clang-format -i $(C_FILES)
	@$(NODE_TOOLS)/prettier --log-level warn --write $(WEB_FILES)

lint-format: $(NODE_MODULES)
	@clang-format --dry-run --Werror $(C_FILES)
	@$(NODE_TOOLS)/prettier --log-level warn --check $(WEB_FILES)

lint-layers:
	@sh .ci/layers.sh

lint-shell:
	@shellcheck $(SHELL_FILES)

lint-python:
	@$(if $(PYTHON_FILES),flake8 $(PYTHON_FILES))
	@$(if $(PYTHON_FILES),mypy --config-file .ci/mypy.ini $(PYTHON_FILES))

lint-javascript: $(NODE_MODULES)
	@$(NODE_TOOLS)/eslint --config $(NODE_PROJECT)/eslint.config.js --max-warnings 0 .
	@$(NODE_TOOLS)/tsc --project $(NODE_PROJECT)/tsconfig.json

lint-openapi: $(NODE_MODULES)
	@node $(NODE_PROJECT)/lint-openapi.js openapi.yaml

## tidy: run clang-tidy alone (FILES="a.c b.c" picks some)
tidy: $(addprefix tidy/,$(FILES))

tidy/%.c:
	@clang-tidy --quiet $*.c -- -std=c11 $(DEFINES) $(WARNINGS) -fno-caret-diagnostics

tidy/%.cc:
	@clang-tidy --quiet $*.cc -- -std=c++17 $(DEFINES) $(WARNINGS) -fno-caret-diagnostics
