# The benchmark. It runs on Debian's own Python, which is the one that has VTK.

BENCH_PYTHON ?= /usr/bin/python3
# For tests/bench/bench.py, such as "--scenes plant-3m --sections speed". BENCH=--help lists them.
BENCH ?=
ID_BENCH := $(BUILD)/tests/bench/ids

.PHONY: bench

## bench: measure speed and memory against VTK (BENCH=--help lists the options)
bench:
	@$(INSTALL_PACKAGES) build runtime bench
	@$(MAKE) $(PARALLEL) $(BUILD)/partshot $(ID_BENCH)
	@$(BENCH_PYTHON) -B tests/bench/bench.py --build $(BUILD) $(BENCH)

$(ID_BENCH): $(call objects,$(call files,tests/bench/ids,*.c)) $(LIBRARY)
	@mkdir -p $(@D)
	@$(LINK) -o $@ $^ $(LIBS)
