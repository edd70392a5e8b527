# Formatters and linters. Each is a target of its own, and `make lint` runs them all.

FILES ?= $(call files,scene render api server tests,*.c) $(call files,scene,*.cc)

.PHONY: tidy
tidy: $(addprefix tidy/,$(FILES))

tidy/%.c:
	@clang-tidy --quiet $*.c -- -std=c11 $(DEFINES) $(WARNINGS) -fno-caret-diagnostics
tidy/%.cc:
	@clang-tidy --quiet $*.cc -- -std=c++17 $(DEFINES) $(WARNINGS) -fno-caret-diagnostics
