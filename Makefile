# The one entry for every task. Further targets live in .make/*.mk; `make help` lists the "## " comments.

VERSION := 0.1.0
BUILD ?= build
OPTIMIZE ?= -O2 -g
# A list for -fsanitize, such as address,undefined. Give each its own BUILD folder.
SANITIZE ?=
JOBS ?= $(shell nproc)
# Where `make run` listens, and where it keeps uploaded scenes. `make clean` leaves those alone.
LISTEN ?= $(or $(PARTSHOT_LISTEN),127.0.0.1:8080)
DATA ?= $(or $(PARTSHOT_DATA),.data)

MAKEFLAGS += --no-print-directory $(if $(MAKECMDGOALS),,-j$(JOBS))
# For `$(MAKE) $(PARALLEL) goal`. A target that installs packages builds this way, in a second make,
# because the first has asked pkg-config before they were there.
PARALLEL = $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))
INSTALL_PACKAGES := sh .ci/packages.sh install

MODULES := epoxy libmicrohttpd libcjson libpng libisal libdeflate libxxhash libjpeg libwebp libzip zlib \
           assimp expat nettle libseccomp
# Vectors are passed only between static functions, so their calling convention is no concern.
WARNINGS := -Wall -Wextra -Wshadow -Wformat=2 -Wvla -Wno-psabi $(if $(WERROR),-Werror)
SANITIZERS := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer)
DEFINES := -I. -D_GNU_SOURCE -DPARTSHOT_VERSION='"$(VERSION)"' \
           $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(MODULES) 2>/dev/null))
# Without contraction, vector and portable code round alike, and so draw the same picture.
COMMON = $(DEFINES) $(OPTIMIZE) $(WARNINGS) $(SANITIZERS) -ffp-contract=off -fno-math-errno -pthread -MMD -MP
LIBS := $(shell pkg-config --libs $(MODULES) 2>/dev/null) -lmeshoptimizer -ldraco -lstdc++ -lm
LINK = $(CC) $(SANITIZERS) $(LDFLAGS) -pthread -Wl,--as-needed

files = $(sort $(shell find $(1) -name node_modules -prune -o -type f -name '$(2)' -print 2>/dev/null))
objects = $(patsubst %,$(BUILD)/obj/%.o,$(1))

SOURCES := $(filter-out server/main.c,$(call files,scene render api server,*.c)) $(call files,scene,*.cc)
ASSET_TABLES := $(BUILD)/shader_assets.c $(BUILD)/server_assets.c
LIBRARY := $(BUILD)/libpartshot.a

.PHONY: all run packages node-packages requirements clean help
.SECONDARY:
.DELETE_ON_ERROR:

## all: build build/partshot, installing nothing (the default)
all: $(BUILD)/partshot

## run: install missing packages, build, and serve the demo plant
run: packages
	@$(MAKE) $(PARALLEL) all
	@echo "Open http://$(LISTEN)/ or try:"
	@echo "  curl -o pump.png 'http://$(LISTEN)/v1/scenes/demo/render?highlightName=P-101A&fit=highlight'"
	@exec $(BUILD)/partshot serve --listen '$(LISTEN)' --data '$(DATA)' --demo

## packages: install the Debian packages needed to build and run
packages:
	@$(INSTALL_PACKAGES) build runtime

requirements:
	@CC='$(CC)' CXX='$(CXX)' sh .make/requirements.sh $(MODULES)

# From the objects and not the library, so that a name defined twice is an error.
$(BUILD)/partshot: $(call objects,server/main.c $(SOURCES) $(ASSET_TABLES))
	@echo "LINK $@"
	@$(LINK) -o $@ $^ $(LIBS)

$(LIBRARY): $(call objects,$(SOURCES) $(ASSET_TABLES))
	@rm -f $@
	@$(AR) qcs $@ $^

# The loops over samples are worth vectorising.
$(BUILD)/obj/render/%: OPTIMIZE := $(patsubst -O2,-O3,$(OPTIMIZE))

$(BUILD)/obj/%.c.o: %.c | requirements
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) -std=c11 -Wstrict-prototypes -Wmissing-prototypes $(COMMON) $(CFLAGS) -c -o $@ $<

$(BUILD)/obj/%.cc.o: %.cc | requirements
	@mkdir -p $(@D)
	@echo "CXX $<"
	@$(CXX) -std=c++17 $(COMMON) $(CXXFLAGS) -c -o $@ $<

$(BUILD)/shader_assets.c: $(call files,shaders,*)
$(BUILD)/server_assets.c: $(wildcard openapi.yaml) $(call files,server/viewer,*) $(wildcard server/regression/report/page.*)
$(ASSET_TABLES): $(BUILD)/%.c:
	@mkdir -p $(@D)
	@sh .make/embed.sh $* $^ > $@

## clean: remove what was built
clean:
	rm -rf $(BUILD)

## help: list these targets
help:
	@sh .make/help.sh Makefile .make/*.mk

# Chromium's driver, the TypeScript tools and the JavaScript linters.
NODE_PROJECT := tests/web
NODE_MODULES := $(NODE_PROJECT)/node_modules/.package-lock.json
node-packages: $(NODE_MODULES)
$(NODE_MODULES): $(NODE_PROJECT)/package-lock.json
	@echo "Installing the npm packages of $(NODE_PROJECT)/package.json"
	@cd $(NODE_PROJECT) && npm ci --ignore-scripts --no-audit --no-fund --no-update-notifier --loglevel=error

include $(wildcard .make/*.mk)
-include $(call files,$(BUILD)/obj,*.d)
