# The rules that check the product: test, sanitize, fuzz, lint, distcheck, validate and bench.

UNITS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/test_*.c))
TIMERS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/benchmarks/*.c))
SUITES := $(wildcard tests/tools/*.bats)
# The studies of all orders, the tests tagged long, and those that starve the tools of memory, do not suit the sanitizers.
QUICK_UNITS := $(filter-out %manufactured %uniform %tables %turbulence,$(UNITS))
QUICK_SUITES := $(filter-out %/flows.bats %/airfoil.bats %/cascade.bats %/limits.bats %/install.bats %/manual.bats %/composition.bats %/properties.bats %/passage.bats %/ranks.bats %/memory.bats,$(SUITES))
C_FILES := $(wildcard lib/*/*.[ch] lib/*/*/*.[ch] tools/*/*.[ch] tests/*/*.[ch])
SHELL_FILES = $(shell grep -r -l -I -E '^\#!.*(bash|bats)' .ci scripts packaging tests cases) $(wildcard scripts/*.bash scripts/*/*.bash tests/*/*.bash tests/*/*/*.bash)
SANITIZERS := -O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
# Without MPI, the tests and the benchmark of ranks are skipped.
DISTRIBUTED := $(if $(shell command -v mpirun),$(MPI_TOOLS:%=$(BIN)/mpi/%))
WITH_TOOLS := PATH="$(abspath $(BIN)):$(abspath scripts):$$PATH"

.PHONY: test quick-test sanitize fuzz fuzz-targets lint format distcheck validate bench

$(BUILD)/tests/%.o: WARNINGS += -Wno-unused-parameter
$(BUILD)/tests/unit/test_%: $(BUILD)/tests/unit/test_%.o $(call objects,tests/unit/support.c tools/mesh2hdg/raw_mesh.c) $(BUILD)/libtshdg.a
	$(LINK) $(BUILD)/libtshdg.a $(LIBRARIES) -lcmocka

$(BUILD)/tests/unit/test_tables: $(call objects,$(addprefix tools/lutgen/,boundary.c build.c error_estimate.c fit.c mesher.c plane.c properties.c))

$(TIMERS): %: %.o $(BUILD)/libtshdg.a
	$(LINK)

test: all man $(UNITS) $(DISTRIBUTED)
	@$(WITH_TOOLS) tests/run $(UNITS) $(SUITES)

quick-test: all $(QUICK_UNITS)
	@$(WITH_TOOLS) BATS_TAGS='!long' tests/run $(QUICK_UNITS) $(QUICK_SUITES)

sanitize:
	@$(MAKE) --no-print-directory BUILD=build/sanitize BIN=build/sanitize/bin CFLAGS='$(SANITIZERS)' quick-test

FUZZ ?= $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_SECONDS ?= 600
TOOL_PARTS := $(filter-out %/main.c,$(wildcard tools/mesh2hdg/*.c tools/lutgen/*.c tools/tsadjoint/*.c))

$(BUILD)/tests/fuzz/fuzz_%: $(BUILD)/tests/fuzz/fuzz_%.o $(call objects,tests/fuzz/fuzz.c $(TOOL_PARTS)) $(BUILD)/libtshdg.a
	$(LINK) -fsanitize=fuzzer

fuzz: $(addprefix fuzz-,$(FUZZ))

fuzz-targets:
	@$(MAKE) --no-print-directory BUILD=build/fuzz CC=clang ARITHMETIC= WARNINGS=-w \
		CFLAGS='$(SANITIZERS) -fsanitize=fuzzer-no-link -fsanitize-recover=pointer-overflow' $(addprefix build/fuzz/tests/fuzz/fuzz_,$(FUZZ))

$(addprefix fuzz-,$(FUZZ)): fuzz-%: all fuzz-targets
	@$(WITH_TOOLS) tests/fuzz/run build/fuzz/tests/fuzz/fuzz_$* build/fuzz/runs/$* $(FUZZ_SECONDS)

# The build keeps the compiler's warnings beside each object, so that lint need not compile it all again.
lint: all $(call objects,lib/parallel/mpi/ranks.c) $(patsubst %.c,build/lint/%.ok,$(filter %.c,$(C_FILES)))
	@warnings=$$(cat $(patsubst %.c,$(BUILD)/%.*warnings,$(filter lib/%.c tools/%.c,$(C_FILES)))) && printf %s "$$warnings" && test -z "$$warnings"
	@tests/check-layers $(call objects,$(SOURCES) $(wildcard tools/*/*.c))
	clang-format --dry-run --Werror $(C_FILES)
	shellcheck -x $(SHELL_FILES)
	pyflakes3 tests/data/*.py

build/lint/%.ok: %.c $(filter %.h,$(C_FILES)) .clang-tidy
	@mkdir -p $(@D)
	@echo lint $<
	@GLIBC_TUNABLES=glibc.malloc.hugetlb=1 clang-tidy --quiet $< -- $(LANGUAGE) 2>$@.log || { cat $@.log; false; }
	@touch $@

format:
	clang-format -i $(C_FILES)

distcheck:
	tests/distcheck

validate: all $(UNITS)
	@set -f && $(WITH_TOOLS) tests/validation/run --units $(BUILD)/tests/unit $(if $(DATA),--data "$(DATA)") $(if $(filter-out 0,$(QUICK)),--quick) \
		$(if $(JOBS),--jobs $(JOBS)) $(if $(filter-out 0,$(LIST)),--list) $(PARTS)

bench: all $(TIMERS) $(DISTRIBUTED)
	@$(WITH_TOOLS) tests/benchmarks/run $(BUILD)/tests/benchmarks build/bench $(PARTS)
