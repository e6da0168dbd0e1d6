# Rules from a geometry or a mesh, and a case file, to tables and pictures. A case's Makefile sets any of these variables,
# and then includes this file. docs/commands.md describes them.

# The mesh comes from the arguments of airfoil-geo, cascade-geo or passage-mesh, or from a .geo file, or is a .msh or .su2 file.
AIRFOIL ?=
CASCADE ?=
PASSAGE ?=
GEO ?=
MESH ?=
DIMENSION ?= 2
GEOMETRIC_ORDER ?= 3
GMSH_OPTIONS ?=
CURVE ?=
# The arguments of lutgen build, for a case with table = table.nc.
FLUID ?=
CASE ?= case.ini
SET ?=
START ?=
# The options of tssolve. If --force is among them, sweep-case and adapt-frequencies get --force too.
SOLVE_OPTIONS ?=

RESULTS ?= spectrum.tsv series.png history.png
QUANTITIES ?= cl cd
BOUNDARY ?= airfoil
SURFACE_COLUMNS ?=
FIELD ?= pressure
FIELD_OPTIONS ?=
LOOP ?= pitch $(QUANTITIES)
ADAPT ?= $(firstword $(QUANTITIES))
ADAPT_OPTIONS ?=
VARY ?=
SWEEP_OPTIONS ?=
OBJECTIVES ?= mean($(firstword $(QUANTITIES)))
CHECK_OPTIONS ?=
FINER ?= -s space.order=4

# A study runs several variants of a case, each in a folder of its name: see study.mk.
VARIANTS ?=
WITH ?=
COMPARED ?= $(VARIANTS:%=%/flow.nc)
COMPARE ?= $(firstword $(QUANTITIES))
JUDGE ?=

# Each word of this variant's name, and of WITH, amends the case with the file WORD.ini and the keys in WORD.SET. Any other
# variable WORD.NAME overrides the variable NAME.
WORDS := $(WITH) $(subst -, ,$(VARIANT))
SOURCE := $(if $(VARIANT),../)
$(foreach word,$(WORDS),$(foreach name,$(filter-out %.SET,$(filter $(word).%,$(.VARIABLES))),$(eval $(name:$(word).%=%) = $$($(name)))))
AMENDMENTS := $(wildcard $(WORDS:%=$(SOURCE)%.ini))
KEYS = $(foreach word,$(WORDS),$($(word).SET)) $(SET)
check_words = $(foreach word,$(2),$(if $(wildcard $(SOURCE)$(word).ini)$(filter $(word).%,$(.VARIABLES)),,$(error \
	$(1) $(word) changes nothing; write $(word).ini, or set $(word).SET in the Makefile, if only to nothing)))
$(call check_words,WITH =,$(WITH))
$(call check_words,in VARIANTS the word,$(subst -, ,$(VARIANTS)))

# Quoting. `text` makes one shell argument, and `quoted` makes one for each word. `path` quotes a file's name for the shell, and
# `prerequisite` escapes it for a rule.
text = '$(subst ','\'',$(strip $(1)))'
quoted = $(foreach word,$(1),$(call text,$(word)))
path = $(call text,$(if $(filter -%,$(firstword $(1))),./)$(strip $(1)))
prerequisite = $(subst |,\|,$(subst ;,\;,$(subst :,\:,$(subst $() ,\ ,$(strip $(1))))))

# The user's relative paths start from the case's folder, although a variant runs in a subfolder.
source = $(if $(strip $(1)),$(if $(filter /%,$(firstword $(1))),,$(SOURCE))$(strip $(1)))
IN_SOURCE := $(if $(SOURCE),cd $(SOURCE) && )

# The file that matches the patterns, or nothing. Several matches are an error.
only_file = $(if $(word 2,$(shell for name in $(1); do test -f "$$name" && echo x; done)),$(error \
	several files match $(1); name one as GEO or MESH in the Makefile),$(shell for name in $(1); do test -f "$$name" && printf %s "$$name"; done))
FOUND_MESH_SOURCE := $(if $(strip $(AIRFOIL)$(CASCADE)$(PASSAGE)$(GEO)$(MESH)),,$(or $(call only_file,$(SOURCE)*.geo $(SOURCE)*.su2),$(call only_file,$(SOURCE)*.msh)))
GEO_FILE := $(or $(call source,$(GEO)),$(if $(strip $(AIRFOIL)$(CASCADE)),.made/mesh.geo),$(if $(filter %.geo,$(lastword $(FOUND_MESH_SOURCE))),$(FOUND_MESH_SOURCE)))
MESH_FILE := $(or $(call source,$(MESH)),$(if $(GEO_FILE),.made/mesh.msh),$(if $(strip $(PASSAGE)),.made/passage.msh),$(FOUND_MESH_SOURCE))
CASE_FILE := $(call source,$(CASE))

# This file is the last in MAKEFILE_LIST. The shell extracts its path, since the path may hold spaces, at which make's own functions would split it.
TSHDG_SCRIPTS := $(shell name=$(call text,$(MAKEFILE_LIST)); until test -f "$$name" || test "$$name" = "$${name#* }"; do name=$${name#* }; done; \
	realpath -s -- "$$(dirname -- "$$name")")

# Use the tools that are built beside this file, or else the tools on the PATH.
TSHDG_BIN ?= $(shell cd $(call path,$(TSHDG_SCRIPTS)) && for bin in ../bin ../../../bin; do test -f $$bin/tssolve && realpath -s $$bin && break; done)
export PATH := $(if $(TSHDG_BIN),$(TSHDG_BIN):)$(TSHDG_SCRIPTS):$(value PATH)

.PHONY: all adapt optimize clean changed
.DELETE_ON_ERROR:

all: $(RESULTS)

# A result depends on the files that its command has read, which the tools report. For that, the recipe has $(call tracked,COMMAND),
# and the prerequisites have $(call inputs_of,TARGET). A command that runs in another folder gives the folder as a second argument.
script = $(call path,$(TSHDG_SCRIPTS)/recipes/$(1))
IS_SILENT = $(findstring s,$(firstword -$(MAKEFLAGS)))
define tracked
@$(call script,inputs) start $@ $(if $(IS_SILENT),,&& printf '%s\n' $(call text,$(1)))
@export TSHDG_DEPENDENCIES="$$PWD/.made/$(@F).read"; $(1)
@$(call script,inputs) finish $@ '$(2)'
endef
# Inputs in .made or in another variant are not listed as prerequisites, so they are remade only while the variables ask for them.
inputs_of = $(if $(wildcard $(1)),$(shell $(call script,inputs) list $(1) .made $(call quoted,$(addprefix $(SOURCE),$(VARIANTS)))))

# $(WRITE) COMMAND writes the command's standard output to the target, atomically.
WRITE = $(call script,write) $@

# A result also depends on variables: .made/NAME changes when the value of NAME does.
WATCHED := AIRFOIL CASCADE PASSAGE GEO_FILE MESH_FILE DIMENSION GEOMETRIC_ORDER GMSH_OPTIONS CURVE FLUID CASE AMENDMENTS KEYS START SOLVE_OPTIONS \
	QUANTITIES BOUNDARY SURFACE_COLUMNS FIELD FIELD_OPTIONS LOOP ADAPT ADAPT_OPTIONS OBJECTIVES CHECK_OPTIONS FINER \
	VARIANTS COMPARED COMPARE JUDGE
watch = $(addprefix .made/,$(1))
# Empty only if the two arguments are the same text.
differ = $(subst =$(1),,=$(2))$(subst =$(2),,=$(1))
$(foreach name,$(WATCHED),$(if $(call differ,$(file <.made/$(name)),$(strip $($(name)))),.made/$(name))): changed

$(call watch,$(WATCHED)): .made/%:
	@mkdir -p .made && printf %s $(call text,$($*)) >$@

# Generated geometries and meshes lie in .made too, so that no geometry or mesh of the user's is written over.
.made/mesh.geo: $(call watch,AIRFOIL CASCADE) $(call inputs_of,.made/mesh.geo)
	$(call tracked,($(IN_SOURCE)$(if $(AIRFOIL),airfoil-geo $(AIRFOIL),cascade-geo $(CASCADE))) >$@,$(SOURCE))

.made/mesh.msh: $(call prerequisite,$(GEO_FILE)) $(call watch,GEO_FILE DIMENSION GEOMETRIC_ORDER GMSH_OPTIONS) $(call inputs_of,.made/mesh.msh)
	$(call tracked,$(call script,run-gmsh) $@ -$(DIMENSION) -order $(GEOMETRIC_ORDER) $(GMSH_OPTIONS) $(call path,$(GEO_FILE)))

PASSAGE_ORDER = $(if $(filter --order --order=%,$(PASSAGE)),,--order $(GEOMETRIC_ORDER))
.made/passage.msh: $(call watch,PASSAGE GEOMETRIC_ORDER) $(call inputs_of,.made/passage.msh)
	$(call tracked,($(IN_SOURCE)passage-mesh $(PASSAGE_ORDER) $(PASSAGE)) >$@,$(SOURCE))

ifneq ($(MESH_FILE),)
mesh.nc: $(call prerequisite,$(MESH_FILE)) $(call watch,MESH_FILE CURVE) $(call inputs_of,mesh.nc)
	$(call tracked,mesh2hdg $(if $(CURVE),--curve $(call text,$(CURVE))) $(call path,$(MESH_FILE)) -o $@)
endif

ifneq ($(FLUID),)
table.nc: .made/FLUID $(call inputs_of,table.nc)
	$(call tracked,$(IN_SOURCE)lutgen build $(FLUID) -o $(VARIANT:%=%/)$@,$(SOURCE))
endif

mesh.png: mesh.nc
	post plot mesh -i $< -o $@

table.png: table.nc
	post plot table error -i $< -o $@

# An ode has no mesh.
INPUT_DATASET := $(or $(call source,$(START)),$(if $(MESH_FILE)$(wildcard mesh.nc),mesh.nc))
ASSEMBLE_ARGUMENTS = $(call path,$(CASE_FILE)) $(AMENDMENTS:%=--amend %) $(if $(and $(VARIANT),$(FLUID)),-s fluid.table=table.nc) \
	$(foreach word,$(KEYS),-s $(call text,$(word))) $(if $(INPUT_DATASET),-i $(call path,$(INPUT_DATASET)))
INPUTS := $(call prerequisite,$(CASE_FILE)) $(AMENDMENTS) $(call prerequisite,$(INPUT_DATASET)) $(if $(FLUID),table.nc)

system.nc: $(INPUTS) $(call watch,CASE AMENDMENTS KEYS START) $(call inputs_of,system.nc)
	$(call tracked,tsassemble $(ASSEMBLE_ARGUMENTS) -o $@ </dev/null)

# $(call resumed,COMMAND,CHECKPOINT) resumes from the checkpoint, unless the checkpoint is older than the first prerequisite.
define resumed
@test $(2) -nt $< || rm -f $(2)
$(1) -i $(shell test $(2) -nt $< && echo $(2) || echo $<) --checkpoint $(2) -o $(2)
@mv $(2) $@ && rm -f $(2).unconverged
endef

# Only a solve that has converged becomes flow.nc.
flow.nc: system.nc .made/SOLVE_OPTIONS
	$(call resumed,tssolve $(SOLVE_OPTIONS),checkpoint.nc)

adapt: adaptation.tsv

FORCE_OPTION = $(filter --force,$(SOLVE_OPTIONS))
adaptation.tsv: system.nc $(call watch,ADAPT ADAPT_OPTIONS SOLVE_OPTIONS)
	@rm -f $@
	$(WRITE) adapt-frequencies $(call text,$(ADAPT)) $(FORCE_OPTION) $(ADAPT_OPTIONS) -i $< -o adapted.nc

adapted.nc: adaptation.tsv ;

# This rule always runs, since sweep-case knows which points are solved. The table is kept even if a point fails.
.PRECIOUS: sweep.tsv
sweep.tsv: $(INPUTS) $(call inputs_of,sweep.tsv) changed
	$(if $(VARY)$(SWEEP_OPTIONS),,$(error set VARY for a sweep, as in VARY = flow.alpha=0:10:2))
	$(call tracked,sweep-case $(ASSEMBLE_ARGUMENTS) $(foreach word,$(VARY),--vary $(call text,$(word))) $(FORCE_OPTION) $(SWEEP_OPTIONS) -o $@ \
		-- $(call quoted,$(QUANTITIES)) </dev/null)

adjoint.nc: flow.nc .made/OBJECTIVES
	tsadjoint solve -i $< -o $@ -- $(call quoted,$(OBJECTIVES))

check.tsv: flow.nc $(call watch,OBJECTIVES CHECK_OPTIONS)
	tsadjoint check $(CHECK_OPTIONS) -i $< -o $@ -- $(call quoted,$(firstword $(OBJECTIVES)))

gradient.tsv: adjoint.nc
	post gradient -i $< -o $@

gradient.png: adjoint.nc
	post plot gradient -i $< -o $@

sensitivity.tsv: adjoint.nc .made/BOUNDARY
	post sensitivity $(call text,$(BOUNDARY)) -i $< -o $@

sensitivity.png: adjoint.nc .made/BOUNDARY
	post plot sensitivity $(call text,$(BOUNDARY)) -i $< -o $@

optimize: optimization.tsv shape.tsv

optimized.nc: flow.nc
	$(call resumed,tsadjoint optimize,designs.nc)

optimization.tsv: optimized.nc
	post optimization -i $< -o $@

optimization.png: optimized.nc
	post plot optimization -i $< -o $@

shape.tsv: optimized.nc .made/BOUNDARY
	post shape $(call text,$(BOUNDARY)) -i $< -o $@

shape.png: optimized.nc .made/BOUNDARY
	post plot shape $(call text,$(BOUNDARY)) -i $< -o $@

FINER_SOLUTIONS := flow-finer.nc adapted-finer.nc optimized-finer.nc
$(foreach name,$(FINER_SOLUTIONS),$(eval $(name): $$(call inputs_of,$(name))))
$(FINER_SOLUTIONS): %-finer.nc: %.nc $(call watch,FINER SOLVE_OPTIONS)
	$(call tracked,post case -i $< | tsassemble - $(FINER) -i $< | tssolve $(SOLVE_OPTIONS) -o .made/$@ && mv .made/$@ $@)

flow-values.tsv optimized-values.tsv flow-finer-values.tsv optimized-finer-values.tsv: %-values.tsv: %.nc
	tsadjoint evaluate -i $< -o $@

confirmation.tsv: flow-values.tsv optimized-values.tsv flow-finer-values.tsv optimized-finer-values.tsv
	paste $^ | cut -f 1,2,4,6,8 | $(WRITE) sed '1c objective\tfirst\tbest\tfirst_finer\tbest_finer'

spectrum.tsv series.tsv: %.tsv: flow.nc .made/QUANTITIES
	post $* $(call quoted,$(QUANTITIES)) -i $< -o $@

spectrum.png series.png: %.png: flow.nc .made/QUANTITIES
	post plot $* $(call quoted,$(QUANTITIES)) -i $< -o $@

surface.tsv: flow.nc .made/BOUNDARY
	post surface $(call text,$(BOUNDARY)) -i $< -o $@

surface.png: flow.nc .made/BOUNDARY .made/SURFACE_COLUMNS
	post plot surface $(call text,$(BOUNDARY)) $(call quoted,$(SURFACE_COLUMNS)) -i $< -o $@

field.png field.gif: flow.nc .made/FIELD .made/FIELD_OPTIONS
	post plot field $(call text,$(FIELD)) $(FIELD_OPTIONS) -i $< -o $@

loop.png: flow.nc .made/LOOP
	post plot loop $(call quoted,$(LOOP)) -i $< -o $@

indicator.tsv: flow.nc
	freqadapt indicate -i $< -o $@

history.png states.png indicator.png: %.png: flow.nc
	post plot $* -i $< -o $@

error.tsv history.tsv: %.tsv: flow.nc
	post $* -i $< -o $@

flow.pvd: flow.nc
	post vtk --samples 24 -i $< -o $@

clean:
	rm -rf .made $(if $(wildcard sweep/.lock),sweep) sweep.tsv $(if $(MESH_FILE),mesh.nc)
	rm -f mesh.png loop.png system.nc checkpoint.nc flow.nc checkpoint.nc.unconverged flow.pvd flow_00[0-2][0-9].vtu
	rm -f $(if $(FLUID),table.nc) table.png states.png field.png field.gif
	rm -f adaptation.tsv $(RESULTS) adapted.nc adapted.nc.unconverged adapted-finer.nc
	rm -f adjoint.nc designs.nc optimized.nc designs.nc.unconverged confirmation.tsv
	rm -f $(foreach name,flow optimized,$(name)-finer.nc $(name)-values.tsv $(name)-finer-values.tsv)
	rm -f $(foreach name,spectrum series surface history indicator error check gradient sensitivity optimization shape,$(name).tsv $(name).png)

include $(subst [,\[,$(subst $() ,\ ,$(TSHDG_SCRIPTS)))/study.mk

# A variable that is set below the include would come too late for the rules above.
SETTINGS = $(foreach name,GEO MESH $(WATCHED),$(name)=$($(name)))
EARLY_SETTINGS := $(SETTINGS)
check_late_settings = $(if $(call differ,$(SETTINGS),$(EARLY_SETTINGS)),$(error set the variables of the case above the include))
.SECONDEXPANSION:
$(call watch,$(WATCHED)): $$(check_late_settings)
