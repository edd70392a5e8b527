# Each tests/**/test_*.c is one program, $(BUILD)/tests/**/test_*. The other C files beside them are
# support code that any of those programs may call.

TEST_SOURCES := $(call files,tests,test_*.c)
TEST_PROGRAMS := $(TEST_SOURCES:%.c=$(BUILD)/%)
SUPPORT_SOURCES := $(filter-out $(TEST_SOURCES) tests/bench/% tests/fuzz/%,$(call files,tests,*.c))
SUPPORT := $(BUILD)/libsupport.a
TEST_LIBS := $(shell pkg-config --silence-errors --libs check yaml-0.1)

$(SUPPORT): $(call objects,$(SUPPORT_SOURCES))
	@rm -f $@
	@$(AR) qcs $@ $^

$(TEST_PROGRAMS): $(BUILD)/%: $(BUILD)/obj/%.c.o $(SUPPORT) $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK) -o $@ $^ $(LIBS) $(TEST_LIBS)
