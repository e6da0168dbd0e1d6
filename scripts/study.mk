# Rules for a study: several variants of a case, each in a folder of its name, and what compares them. case.mk includes this file,
# and docs/make.md describes it.

# A variant is made by the same Makefile, in its own folder. The lock lets make -j ask it for several files at once. What it needs of
# other variants is made before it takes the lock, so that no two wait for each other.
MAKEFILE := $(notdir $(firstword $(MAKEFILE_LIST)))
make_as = $(MAKE) --no-print-directory -f $(call text,../$(MAKEFILE)) -I .. VARIANT=$(1)
enter = mkdir -p $(SOURCE)$(1) && cd $(SOURCE)$(1)
OTHERS := $(filter-out $(VARIANT),$(VARIANTS))

# Variants may run side by side, where a thread that spins as it waits takes a core from the others.
ifneq ($(VARIANT),)
export OMP_WAIT_POLICY ?= passive
endif

define forward
$(SOURCE)$(1)/%: changed
	$$(if $$(filter $(1)/$$*,$$(WAITING)),$$(error $(1)/$$* is needed to make itself; check each variant's START))
	+@$$(call enter,$(1)) && $$(call make_as,$(1)) -s WAITING='$$(WAITING) $(1)/$$*' GOAL=$$* needs && flock .lock $$(call make_as,$(1)) GOAL= $$*
endef
$(foreach name,$(OTHERS),$(eval $(call forward,$(name))))

STARTING := $(filter $(foreach name,$(OTHERS),../$(name)/%),$(call source,$(START)))
JUDGING := $(JUDGE:%=../%/system.nc) $(JUDGE:%=../%/flow-values.tsv)
ifneq ($(GOAL),)
.PHONY: needs
needs: $(if $(filter mesh.% table.%,$(GOAL)),,$(STARTING)) $(if $(filter judged% gain.tsv,$(GOAL)),$(JUDGING)) ; @:
$(if $(filter-out $(OTHERS),$(JUDGE)),$(error JUDGE = $(JUDGE) for $(VARIANT) is none of the other variants: $(OTHERS)))
$(if $(START),$(if $(STARTING)$(wildcard $(call prerequisite,$(call source,$(START)))),,$(error \
	START = $(START) for $(VARIANT) is no file, nor a result of the other variants: $(OTHERS))))
else ifneq ($(VARIANT),)
$(STARTING) $(JUDGING): ;
endif

# A script of the folder study; and one that draws, after some assignments.
helper = $(call path,$(TSHDG_SCRIPTS)/study/$(1))
draw = $(WRITE) gnuplot -d $(call helper,style.gp) -e $(call text,$(2);) $(call helper,$(1).gp)
compare = $(WRITE) $(call helper,compare) $(call text,$(COMPARE)) $(1)
QUANTITY = $(firstword $(QUANTITIES))

comparison.tsv: $(COMPARED) $(call watch,COMPARED COMPARE)
	$(if $(word 2,$(COMPARED)),,$(error a comparison takes two solutions or more; set VARIANTS or COMPARED))
	$(call compare,$(COMPARED))

comparison.png: comparison.tsv
	$(call draw,comparison,quantity = '$(COMPARE)')

signals.png: $(COMPARED) $(call watch,COMPARED QUANTITIES)
	$(call draw,signals,quantity = '$(QUANTITY)'; files = '$(COMPARED)')

# The judge's case is posed on its own mesh, and in its own folder, where its table lies. It takes the best design's values.
# On the same mesh it starts from that design's flow too, which keeps it to the same solution where there are several.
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
	$(WRITE) awk -f $(call helper,gain.awk) $(filter %.tsv,$^)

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

# A variant's folder goes only if nothing of the user's is left in it.
.PHONY: clean-study
clean: clean-study
clean-study:
	rm -f comparison.tsv comparison.png signals.png judged.nc judged-values.tsv gain.tsv gains.tsv searches.png shapes.png frozen.tsv frozen.png
	+@$(foreach name,$(if $(VARIANT),,$(sort $(foreach list,VARIANTS $(filter %.VARIANTS,$(.VARIABLES)),$($(list))))),test ! -e $(name)/.lock || \
		{ ($(call enter,$(name)) && flock .lock $(call make_as,$(name)) RESULTS= clean) && rm $(name)/.lock && rmdir --ignore-fail-on-non-empty $(name); } || exit;) true
