# make builds the tools in bin/, and make MPI=1 those in bin/mpi/ too. See README.md for test, lint, validate, bench and install.

TOOLS := mesh2hdg tsassemble tssolve tsadjoint freqadapt lutgen post
MPI_TOOLS := tssolve tsadjoint
MPI_CFLAGS ?= $(patsubst -I%,-isystem %,$(shell pkg-config --cflags mpi-c))
MPI_LIBS ?= $(shell pkg-config --libs mpi-c)
BUILD ?= build/release
BIN ?= bin
PREFIX ?= /usr/local

ifeq ($(origin CC),default)
CC := gcc
endif
CFLAGS ?= -O3 -g
PACKAGES := openblas lapacke netcdf fftw3 muparser inih jansson nlopt
LANGUAGE := -std=c2x -D_GNU_SOURCE -Ilib -fopenmp $(shell pkg-config --cflags $(PACKAGES) 2>/dev/null)
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wvla
# gcc 11 does not know C23's qualifiers of arrays, and misjudges the size of an array parameter.
ifneq ($(filter 11 11.%,$(shell $(CC) -dumpversion)),)
WARNINGS += -Wno-pedantic -Wno-stringop-overread -Wno-stringop-overflow
endif
# Without -fcx-limited-range each complex product checks for NaN, and each quotient is a call.
ARITHMETIC := -fcx-limited-range -fno-math-errno -ffp-contract=fast
COMPILE = $(CC) $(LANGUAGE) $(WARNINGS) $(ARITHMETIC) $(CPPFLAGS) $(CFLAGS) -MMD -MP
# Ends a command that compiles. Its warnings are shown, and kept for make lint.
TO_OBJECT = -c $< -o $@ 2>$(@:.o=.warnings); status=$$?; cat $(@:.o=.warnings) >&2; exit $$status
# OpenBLAS comes before GSL, which brings a slow CBLAS of its own.
LIBRARIES = -Wl,--as-needed $(shell pkg-config --libs $(PACKAGES) 2>/dev/null) -lgsl -lmetis $(MUMPS) -lm
MUMPS := -ldmumps_seq -lzmumps_seq
LINK = $(CC) -fopenmp $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES) $(LDLIBS)

KERNELS := $(wildcard lib/physics/kernels/*.c lib/physics/boundaries/*.c)
SOURCES := $(wildcard lib/*/*.c lib/io/*/*.c lib/linear/trace/*.c) $(KERNELS)
# These are compiled for each family of vector units, as listed in lib/linear/simd.c.
SIMD := $(wildcard lib/linear/simd/*.c)
VECTOR_UNITS := base $(if $(filter x86_64%,$(shell $(CC) -dumpmachine)),avx2 avx512)
FLAGS_avx2 := -mavx2 -mfma
FLAGS_avx512 := $(FLAGS_avx2) -mavx512vl -mavx512bw
objects = $(patsubst %.c,$(BUILD)/%.o,$(1))

.PHONY: all clean
.DELETE_ON_ERROR:
.SECONDARY:
.SECONDEXPANSION:

all: $(addprefix $(BIN)/,$(TOOLS)) $(if $(filter 1,$(MPI)),$(MPI_TOOLS:%=$(BIN)/mpi/%))

# The distributed tools are the same objects, linked with another parallel/ranks.h and another MUMPS.
$(BUILD)/lib/parallel/mpi/%.o build/lint/lib/parallel/mpi/%.ok: LANGUAGE += $(MPI_CFLAGS)
$(BIN)/mpi/%: MUMPS = -ldmumps -lzmumps $(MPI_LIBS)
$(MPI_TOOLS:%=$(BIN)/mpi/%): $(BIN)/mpi/%: $$(call objects,$$(wildcard tools/$$*/*.c) lib/parallel/mpi/ranks.c) $(BUILD)/libtshdg.a
	@mkdir -p $(@D)
	$(LINK)

$(BIN)/%: $$(call objects,$$(wildcard tools/$$*/*.c)) $(BUILD)/libtshdg.a
	@mkdir -p $(@D)
	$(LINK)

$(BUILD)/libtshdg.a: $(call objects,$(SOURCES)) $(KERNELS:%.c=$(BUILD)/%.stepped.o) \
		$(foreach unit,$(VECTOR_UNITS),$(SIMD:%.c=$(BUILD)/%.$(unit).o))
	@rm -f $@
	@$(AR) qcs $@ $^

$(BUILD)/%.o: %.c Makefile
	@mkdir -p $(@D)
	$(COMPILE) $(TO_OBJECT)

$(BUILD)/%.stepped.o: %.c Makefile
	@mkdir -p $(@D)
	$(COMPILE) -DCOMPLEX_STEP $(TO_OBJECT)

define unit_rule
$$(BUILD)/%.$(1).o: %.c Makefile
	@mkdir -p $$(@D)
	$$(COMPILE) -DUNIT=$(1) $$(FLAGS_$(1)) $$(TO_OBJECT)
endef
$(foreach unit,$(VECTOR_UNITS),$(eval $(call unit_rule,$(unit))))

clean:
	rm -rf build bin

include packaging/rules.mk
-include tests/rules.mk
-include $(shell find $(BUILD) -name '*.d' 2>/dev/null)
