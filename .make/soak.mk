# The daemon under long load, and under ThreadSanitizer.

SOAK_SECONDS ?= 600
SOAK := $(BUILD)/tests/server/test_soak
# Between them, these use every thread and lock that the daemon has.
TSAN_TESTS := $(addprefix tests/server/test_,soak.c load.c caching.c)

.PHONY: soak soak-short tsan

## soak: ten minutes of mixed load from 32 clients, with every picture checked (SOAK_SECONDS sets the time)
soak:
	@$(INSTALL_PACKAGES) build runtime test
	@$(MAKE) $(PARALLEL) $(BUILD)/partshot $(SOAK)
	PARTSHOT_SOAK_SECONDS=$(SOAK_SECONDS) CK_TIMEOUT_MULTIPLIER=$$((1 + $(SOAK_SECONDS) / 60)) $(SOAK)

## soak-short: the same for 15 seconds
soak-short:
	@$(MAKE) soak SOAK_SECONDS=15

## tsan: run the daemon's tests of concurrency under ThreadSanitizer
tsan:
	@TSAN_OPTIONS='suppressions=$(CURDIR)/.ci/threads.supp' \
	    $(MAKE) test BUILD=$(BUILD)/tsan SANITIZE=thread OPTIMIZE='-O1 -g1' TESTS='$(TSAN_TESTS)'
