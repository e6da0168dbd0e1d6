# Rules for a study: several variants of a case, each in a folder of its name, and their comparisons. case.mk includes this file,
# and docs/commands.md describes it.

# A variant is made by the same Makefile, in its own folder. A lock lets make -j ask one variant for several files at once. The files
# that a variant needs from other variants are made before it takes its lock, so that no two variants deadlock.
MAKEFILE := $(notdir $(firstword $(MAKEFILE_LIST)))
make_as = $(MAKE) --no-print-directory -f $(call text,../$(MAKEFILE)) -I .. VARIANT=$(1)
enter = mkdir -p $(SOURCE)$(1) && cd $(SOURCE)$(1)
OTHER_VARIANTS := $(filter-out $(VARIANT),$(VARIANTS))

# Variants may run side by side, where a thread that spins as it waits takes a core from the others.
ifneq ($(VARIANT),)
export OMP_WAIT_POLICY ?= passive
endif

define forward
$(SOURCE)$(1)/%: changed
	$$(if $$(filter $(1)/$$*,$$(WAITING)),$$(error $(1)/$$* is needed to make itself; check each variant's START))
	+@$$(call enter,$(1)) && $$(call make_as,$(1)) -s WAITING='$$(WAITING) $(1)/$$*' GOAL=$$* needs && flock .lock $$(call make_as,$(1)) GOAL= $$*
endef
$(foreach name,$(OTHER_VARIANTS),$(eval $(call forward,$(name))))

START_FILES := $(filter $(foreach name,$(OTHER_VARIANTS),../$(name)/%),$(call source,$(START)))
JUDGE_FILES := $(JUDGE:%=../%/system.nc) $(JUDGE:%=../%/flow-values.tsv)
ifneq ($(GOAL),)
.PHONY: needs
needs: $(if $(filter mesh.% table.%,$(GOAL)),,$(START_FILES)) $(if $(filter judged% gain.tsv,$(GOAL)),$(JUDGE_FILES)) ; @:
$(if $(filter-out $(OTHER_VARIANTS),$(JUDGE)),$(error JUDGE = $(JUDGE) for $(VARIANT) is none of the other variants: $(OTHER_VARIANTS)))
$(if $(START),$(if $(START_FILES)$(wildcard $(call prerequisite,$(call source,$(START)))),,$(error \
	START = $(START) for $(VARIANT) is no file, nor a result of the other variants: $(OTHER_VARIANTS))))
else ifneq ($(VARIANT),)
$(START_FILES) $(JUDGE_FILES): ;
endif

# The path of a script in the folder study. $(call draw,NAME,ASSIGNMENTS) runs study/NAME.gp after the gnuplot assignments.
study_script = $(call path,$(TSHDG_SCRIPTS)/study/$(1))
draw = $(WRITE) gnuplot -d $(call study_script,style.gp) -e $(call text,$(2);) $(call study_script,$(1).gp)
compare = $(WRITE) $(call study_script,compare) $(call text,$(COMPARE)) $(1)
QUANTITY = $(firstword $(QUANTITIES))

comparison.tsv: $(COMPARED) $(call watch,COMPARED COMPARE)
	$(if $(word 2,$(COMPARED)),,$(error a comparison takes two solutions or more; set VARIANTS or COMPARED))
	$(call compare,$(COMPARED))

comparison.png: comparison.tsv
	$(call draw,comparison,quantity = '$(COMPARE)')

signals.png: $(COMPARED) $(call watch,COMPARED QUANTITIES)
	$(call draw,signals,quantity = '$(QUANTITY)'; files = '$(COMPARED)')

# JUDGE names the variant that solves the best design again. The judge's case takes that design's values, and is assembled on the
# judge's mesh and in the judge's folder, where its fluid table lies. If the two meshes are equal, the solve also starts from the
# design's flow, which keeps it on the same branch where there are several solutions.
judged.nc: optimized.nc $(JUDGE:%=../%/system.nc) $(call watch,JUDGE SOLVE_OPTIONS)
	$(if $(JUDGE),,$(error set JUDGE to the variant whose case is to solve the best design again))
	post case -i $< | sed -n '/^\[/h; G; /\n\[design /P' >.made/designs.ini
	cd ../$(JUDGE) && start=system.nc && if cmp -s mesh.nc ../$(VARIANT)/mesh.nc; then start=../$(VARIANT)/$<; fi && \
		post case -i system.nc | tsassemble - --amend ../$(VARIANT)/.made/designs.ini -i $$start | \
		tssolve $(SOLVE_OPTIONS) -o ../$(VARIANT)/.made/$@
	@mv .made/$@ $@

judged-values.tsv: judged.nc
	tsadjoint evaluate -i $< -o $@

gain.tsv: confirmation.tsv check.tsv .made/JUDGE $(if $(JUDGE),../$(JUDGE)/flow-values.tsv judged-values.tsv)
	$(WRITE) awk -f $(call study_script,gain.awk) $(filter %.tsv,$^)

gains.tsv: $(VARIANTS:%=%/gain.tsv) .made/VARIANTS
	$(if $(VARIANTS),,$(error $@ has a row for each of VARIANTS; set that, or make gain.tsv))
	$(WRITE) awk -v OFS='\t' 'NR == 1 { print "variant", $$0 } FNR > 1 { name = FILENAME; sub(/\/.*/, "", name); print name, $$0 }' $(filter %.tsv,$^)

searches.png: $(VARIANTS:%=%/optimization.tsv) .made/VARIANTS
	$(call draw,searches,variants = '$(VARIANTS)')

shapes.png: $(VARIANTS:%=%/optimized.nc) $(call watch,VARIANTS BOUNDARY)
	$(call draw,shapes,variants = '$(VARIANTS)'; boundaries = '$(subst $(COMMA), ,$(BOUNDARY))')
COMMA := ,

frozen.tsv: flow.nc gradient.tsv
	tsadjoint solve --frozen-turbulence -i $< -o .made/frozen.nc -- $(call quoted,$(firstword $(OBJECTIVES)))
	post gradient -i .made/frozen.nc -o .made/frozen.tsv
	paste .made/frozen.tsv gradient.tsv | \
		$(WRITE) awk -F '\t' -v OFS='\t' 'NR == 1 { print "variable", "exact", "frozen" } NR > 1 { print $$1, $$4, $$2 }'
	@rm .made/frozen.nc .made/frozen.tsv

frozen.png: frozen.tsv
	$(call draw,frozen,objective = '$(firstword $(OBJECTIVES))')

# A variant's folder is removed only if nothing of the user's is left in it.
.PHONY: clean-study
clean: clean-study
clean-study:
	rm -f comparison.tsv comparison.png signals.png judged.nc judged-values.tsv gain.tsv gains.tsv searches.png shapes.png frozen.tsv frozen.png
	+@$(foreach name,$(if $(VARIANT),,$(sort $(foreach list,VARIANTS $(filter %.VARIANTS,$(.VARIABLES)),$($(list))))),test ! -e $(name)/.lock || \
		{ ($(call enter,$(name)) && flock .lock $(call make_as,$(name)) RESULTS= clean) && rm $(name)/.lock && rmdir --ignore-fail-on-non-empty $(name); } || exit;) true
