GEO = airfoil.geo
QUANTITIES = cl cm
include ../../scripts/case.mk

airfoil.geo:
	$(TSHDG_SCRIPTS)airfoil-geo 0001 --around 32 --layers 20 --radius 100 > $@
