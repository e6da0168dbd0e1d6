# Rules for a study: several variants of a case, each in a folder of its name, and what compares them. case.mk includes this file
# if VARIANTS is set. docs/make.md describes it.

# A variant is made by the same Makefile, in its own folder. The lock lets make -j ask it for several files at once.
enter = mkdir -p $(SOURCE)$(1) && cd $(SOURCE)$(1) && flock .lock $(MAKE) --no-print-directory -f $(call text,../$(MAKEFILE)) -I .. VARIANT=$(1)
MAKEFILE := $(notdir $(firstword $(MAKEFILE_LIST)))

define forward
$(SOURCE)$(1)/%: changed
	+@$$(call enter,$(1)) $$*
endef
$(foreach name,$(filter-out $(VARIANT),$(VARIANTS)),$(eval $(call forward,$(name))))
