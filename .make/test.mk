# Each tests/**/test_*.c is one program, $(BUILD)/tests/**/test_*. The other C files beside them are
# support code that any of those programs may call. A test_*.js runs under Node.js, and a test_*.sh is one
# test that passes by exiting with 0. All run from the project's root, with the program's path in $PROGRAM.

TEST_SOURCES := $(call files,tests,test_*.c)
TEST_PROGRAMS := $(TEST_SOURCES:%.c=$(BUILD)/%)
SUPPORT_SOURCES := $(filter-out $(TEST_SOURCES) tests/bench/% tests/fuzz/%,$(call files,tests,*.c) $(call files,tests,*.cc))
SUPPORT := $(BUILD)/libsupport.a
TEST_LIBS := $(shell pkg-config --libs check yaml-0.1 2>/dev/null)

# Which to run: files or folders under tests/, and file types.
TESTS ?= tests
KINDS ?= js sh c
TEST_FILES = $(foreach kind,$(KINDS),$(call files,$(TESTS),test_*.$(kind)))
TEST_RESULTS = $(TEST_FILES:%=$(BUILD)/results/%.count)
RUN_TEST = @PROGRAM=$(abspath $(BUILD)/partshot) sh .make/run-test.sh $@

# GCC 12's leak checker can misread the thread-local storage of a loaded library, such as Mesa, and crash.
export ASAN_OPTIONS ?= detect_leaks=1:intercept_tls_get_addr=0
export LSAN_OPTIONS ?= suppressions=$(CURDIR)/.ci/leaks.supp:print_suppressions=0
export UBSAN_OPTIONS ?= print_stacktrace=1

.PHONY: test run-tests always

## test: install missing packages, build, and run the tests (TESTS=tests/api picks some)
test:
	@$(INSTALL_PACKAGES) build runtime test
	@$(MAKE) $(PARALLEL) run-tests

run-tests: $(TEST_RESULTS)
	@awk '{ passed += $$1; failed += $$2; skipped += $$3 } END { \
	    printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped; exit failed || !NR }' $^ /dev/null

$(BUILD)/results/%.c.count: $(BUILD)/% $(BUILD)/partshot always
	$(RUN_TEST) $*.c $<

$(BUILD)/results/%.js.count: %.js $(NODE_MODULES) $(BUILD)/partshot always
	$(RUN_TEST) $< node --test-reporter=tap $<

$(BUILD)/results/%.sh.count: %.sh $(BUILD)/partshot always
	$(RUN_TEST) $< sh $<

$(SUPPORT): $(call objects,$(SUPPORT_SOURCES))
	@rm -f $@
	@$(AR) qcs $@ $^

$(TEST_PROGRAMS): $(BUILD)/%: $(BUILD)/obj/%.c.o $(SUPPORT) $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK) -o $@ $^ $(LIBS) $(TEST_LIBS)
