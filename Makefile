# The one entry for every task. Further targets live in .make/*.mk.

VERSION := 0.1.0
BUILD ?= build
OPTIMIZE ?= -O2 -g
# A list for -fsanitize, such as address,undefined. Give each its own BUILD folder.
SANITIZE ?=

MODULES := epoxy libmicrohttpd libcjson libpng libisal libdeflate libxxhash libjpeg libwebp libzip zlib \
           assimp nettle libseccomp
WARNINGS := -Wall -Wextra -Wshadow -Wformat=2 -Wvla $(if $(WERROR),-Werror)
SANITIZERS := $(if $(SANITIZE),-fsanitize=$(SANITIZE) -fno-sanitize-recover=all -fno-omit-frame-pointer)
DEFINES := -I. -D_GNU_SOURCE -DPARTSHOT_VERSION='"$(VERSION)"' \
           $(patsubst -I%,-isystem %,$(shell pkg-config --silence-errors --cflags $(MODULES)))
# Without contraction, vector and portable code round alike, and so draw the same picture.
COMMON = $(DEFINES) $(OPTIMIZE) $(WARNINGS) $(SANITIZERS) -ffp-contract=off -fno-math-errno -pthread -MMD -MP
LIBS := $(shell pkg-config --silence-errors --libs $(MODULES)) -lmeshoptimizer -ldraco -lstdc++ -lm
LINK = $(CC) $(SANITIZERS) $(LDFLAGS) -pthread -Wl,--as-needed

files = $(sort $(shell find $(1) -type f -name '$(2)' -not -path '*/node_modules/*' 2>/dev/null))
objects = $(patsubst %,$(BUILD)/obj/%.o,$(1))

SOURCES := $(filter-out server/main.c,$(call files,scene render api server,*.c)) $(call files,scene,*.cc)
ASSET_TABLES := $(BUILD)/shader_assets.c $(BUILD)/server_assets.c
LIBRARY := $(BUILD)/libpartshot.a

.PHONY: all clean
.SECONDARY:
.DELETE_ON_ERROR:

all: $(BUILD)/partshot

$(BUILD)/partshot: $(call objects,server/main.c) $(LIBRARY)
	$(LINK) -o $@ $^ $(LIBS)

$(LIBRARY): $(call objects,$(SOURCES) $(ASSET_TABLES))
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/obj/%.c.o: %.c
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) -std=c11 -Wstrict-prototypes -Wmissing-prototypes $(COMMON) $(CFLAGS) -c -o $@ $<

$(BUILD)/obj/%.cc.o: %.cc
	@mkdir -p $(@D)
	@echo "CXX $<"
	@$(CXX) -std=c++17 $(COMMON) $(CXXFLAGS) -c -o $@ $<

$(BUILD)/shader_assets.c: $(call files,shaders,*)
$(BUILD)/server_assets.c: $(wildcard openapi.yaml) $(call files,server/viewer,*)
$(ASSET_TABLES): $(BUILD)/%.c:
	@mkdir -p $(@D)
	@sh .make/embed.sh $* $^ > $@

clean:
	rm -rf $(BUILD)

include $(wildcard .make/*.mk)
-include $(call files,$(BUILD)/obj,*.d)
