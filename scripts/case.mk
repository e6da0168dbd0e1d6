# Rules from a geometry and a case file to tables and pictures. A case's Makefile sets any of these
# variables, and then includes this file.

GEO ?= $(firstword $(wildcard *.geo))
CASE ?= case.ini
DIMENSION ?= 2
GEOMETRIC_ORDER ?= 3
QUANTITIES ?= cl cd
RESULTS ?= spectrum.tsv series.png history.png
ADAPT ?= $(firstword $(QUANTITIES))
ADAPT_OPTIONS ?=
# The arguments of lutgen build, for a case with table = table.nc.
FLUID ?=
# Objectives for gradient.tsv, with spaces between them and none inside; and the boundary to draw.
OBJECTIVES ?= mean($(firstword $(QUANTITIES)))
BOUNDARY ?= airfoil
# The columns of that boundary in surface.png.
SURFACE_COLUMNS ?=
# What field.png and field.gif show.
FIELD ?= pressure
# What confirmation.tsv changes in the case, to solve the first design and the best again.
FINER ?= -s space.order=4

quoted = $(foreach word,$(1),'$(subst ','\'',$(word))')

# The tools are those built beside this file, or else those on the PATH.
TSHDG_SCRIPTS := $(dir $(lastword $(MAKEFILE_LIST)))
TSHDG_BIN ?= $(if $(wildcard $(TSHDG_SCRIPTS)../bin/tssolve),$(TSHDG_SCRIPTS)../bin/)

.PHONY: all adapt optimize clean
.DELETE_ON_ERROR:

all: $(RESULTS)

mesh.msh: $(GEO)
	gmsh -v 2 -$(DIMENSION) -order $(GEOMETRIC_ORDER) $< -o $@

mesh.nc: mesh.msh
	$(TSHDG_BIN)mesh2hdg $< -o $@

ifneq ($(FLUID),)
table.nc: $(firstword $(MAKEFILE_LIST)) $(wildcard $(filter %.json,$(FLUID)))
	$(TSHDG_BIN)lutgen build $(FLUID) -o $@
endif

table.png: table.nc
	$(TSHDG_BIN)post plot table error -i $< -o $@

# An ode has no geometry.
system.nc: $(CASE) $(if $(GEO)$(wildcard mesh.msh mesh.nc),mesh.nc) $(if $(FLUID),table.nc)
	$(TSHDG_BIN)tsassemble $< $(addprefix -i ,$(filter mesh.nc,$^)) -o $@ </dev/null

# A solve that was cut short goes on from its checkpoint.
flow.nc: system.nc
	$(TSHDG_BIN)tssolve -i $(shell test checkpoint.nc -nt $< && echo checkpoint.nc || echo $<) --checkpoint checkpoint.nc -o $@
	@rm -f checkpoint.nc $@.unconverged

adapt: adaptation.tsv

# This also leaves the last solution, in adapted.nc.
adaptation.tsv: system.nc
	PATH="$(TSHDG_BIN:%=%:)$$PATH" $(TSHDG_SCRIPTS)adapt-frequencies '$(subst ','\'',$(ADAPT))' $(ADAPT_OPTIONS) -i $< -o adapted.nc >$@

adjoint.nc: flow.nc
	$(TSHDG_BIN)tsadjoint solve -i $< -o $@ -- $(call quoted,$(OBJECTIVES))

check.tsv: flow.nc
	$(TSHDG_BIN)tsadjoint check -i $< -o $@ -- $(call quoted,$(firstword $(OBJECTIVES)))

gradient.tsv: adjoint.nc
	$(TSHDG_BIN)post gradient -i $< -o $@

gradient.png: adjoint.nc
	$(TSHDG_BIN)post plot gradient -i $< -o $@

sensitivity.tsv: adjoint.nc
	$(TSHDG_BIN)post sensitivity $(call quoted,$(BOUNDARY)) -i $< -o $@

sensitivity.png: adjoint.nc
	$(TSHDG_BIN)post plot sensitivity $(call quoted,$(BOUNDARY)) -i $< -o $@

optimize: optimization.tsv shape.tsv

# An optimisation that was cut short goes on too.
optimized.nc: flow.nc
	$(TSHDG_BIN)tsadjoint optimize -i $(shell test designs.nc -nt $< && echo designs.nc || echo $<) --checkpoint designs.nc -o $@
	@rm -f designs.nc $@.unconverged

optimization.tsv: optimized.nc
	$(TSHDG_BIN)post optimization -i $< -o $@

optimization.png: optimized.nc
	$(TSHDG_BIN)post plot optimization -i $< -o $@

shape.tsv: optimized.nc
	$(TSHDG_BIN)post shape $(call quoted,$(BOUNDARY)) -i $< -o $@

shape.png: optimized.nc
	$(TSHDG_BIN)post plot shape $(call quoted,$(BOUNDARY)) -i $< -o $@

flow-finer.nc optimized-finer.nc: %-finer.nc: %.nc
	$(TSHDG_BIN)post case -i $< | $(TSHDG_BIN)tsassemble - $(FINER) -i $< | $(TSHDG_BIN)tssolve -o $@

flow-values.tsv optimized-values.tsv flow-finer-values.tsv optimized-finer-values.tsv: %-values.tsv: %.nc
	$(TSHDG_BIN)tsadjoint evaluate -i $< -o $@

confirmation.tsv: flow-values.tsv optimized-values.tsv flow-finer-values.tsv optimized-finer-values.tsv
	printf 'objective\tfirst\tbest\tfirst_finer\tbest_finer\n' >$@
	paste $^ | cut -f 1,2,4,6,8 | sed 1d >>$@

spectrum.tsv series.tsv: %.tsv: flow.nc
	$(TSHDG_BIN)post $* $(QUANTITIES) -i $< -o $@

spectrum.png series.png: %.png: flow.nc
	$(TSHDG_BIN)post plot $* $(QUANTITIES) -i $< -o $@

surface.tsv: flow.nc
	$(TSHDG_BIN)post surface $(call quoted,$(BOUNDARY)) -i $< -o $@

surface.png: flow.nc
	$(TSHDG_BIN)post plot surface $(call quoted,$(BOUNDARY) $(SURFACE_COLUMNS)) -i $< -o $@

field.png field.gif: flow.nc
	$(TSHDG_BIN)post plot field $(call quoted,$(FIELD)) -i $< -o $@

history.png states.png: %.png: flow.nc
	$(TSHDG_BIN)post plot $* -i $< -o $@

error.tsv history.tsv: %.tsv: flow.nc
	$(TSHDG_BIN)post $* -i $< -o $@

flow.pvd: flow.nc
	$(TSHDG_BIN)post vtk --samples 24 -i $< -o $@

clean:
	rm -f mesh.msh mesh.nc system.nc checkpoint.nc flow.nc flow.nc.unconverged flow.pvd flow_*.vtu
	rm -f $(if $(FLUID),table.nc) table.png states.png field.png field.gif
	rm -f adaptation.tsv $(RESULTS) adapted.nc adapted.nc.unconverged
	rm -f adjoint.nc designs.nc optimized.nc optimized.nc.unconverged confirmation.tsv
	rm -f $(foreach name,flow optimized,$(name)-finer.nc $(name)-values.tsv $(name)-finer-values.tsv)
	rm -f $(foreach name,spectrum series surface history error check gradient sensitivity optimization shape,$(name).tsv $(name).png)
