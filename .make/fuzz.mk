# Each tests/fuzz/fuzz_NAME.c is a libFuzzer target, built by clang with ASan and UBSan. It starts from the
# inputs that tests/fuzz/seeds.c writes and those in tests/fuzz/NAME/, and uses tests/fuzz/NAME.dict if there is
# one. Its corpus grows in $(BUILD)/fuzz/corpus/NAME, and an input that fails is saved as $(BUILD)/fuzz/NAME-*.

FUZZ_SECONDS ?= 600
FUZZERS ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(call files,tests/fuzz,fuzz_*.c))

.PHONY: fuzz fuzzers run-fuzzers

## fuzz: run each fuzz target for FUZZ_SECONDS (FUZZERS="gltf reveal" picks some)
fuzz:
	@$(INSTALL_PACKAGES) build fuzz
	@$(MAKE) $(PARALLEL) $(FUZZ_BUILD) fuzzers
	@$(MAKE) $(FUZZ_BUILD) run-fuzzers

FUZZ_BUILD = BUILD=$(BUILD)/fuzz CC=clang CXX=clang++ OPTIMIZE='-O1 -g' LDFLAGS=-fsanitize-link-c++-runtime \
             SANITIZE=fuzzer-no-link,address,undefined,float-cast-overflow
FUZZ_SUPPORT = $(call objects,tests/import/writers.c tests/import/samples.c)

fuzzers: $(FUZZERS:%=$(BUILD)/fuzz_%) $(BUILD)/seeds

$(BUILD)/fuzz_%: $(call objects,tests/fuzz/fuzz_%.c tests/fuzz/without_assimp.c) $(FUZZ_SUPPORT) $(LIBRARY)
	@$(LINK) -fsanitize=fuzzer -o $@ $^ $(LIBS)

$(BUILD)/seeds: $(call objects,tests/fuzz/seeds.c) $(FUZZ_SUPPORT) $(LIBRARY)
	@$(LINK) -o $@ $^ $(LIBS)

run-fuzzers: fuzzers
	@$(BUILD)/seeds $(BUILD)/corpus
	$(foreach name,$(FUZZERS),mkdir -p $(BUILD)/corpus/$(name) && \
	    $(BUILD)/fuzz_$(name) -max_total_time=$(FUZZ_SECONDS) -max_len=8192 -timeout=25 -print_final_stats=1 \
	    -artifact_prefix=$(BUILD)/$(name)- $(addprefix -dict=,$(wildcard tests/fuzz/$(name).dict)) \
	    $(BUILD)/corpus/$(name) $(wildcard tests/fuzz/$(name)/) &&) true
