GEO = airfoil.geo
include ../../scripts/case.mk

airfoil.geo:
	$(TSHDG_SCRIPTS)airfoil-geo --around 16 --layers 12 0012 > $@
