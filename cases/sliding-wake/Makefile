GEO = strip.geo
BOUNDARY = strip_exit
SURFACE_COLUMNS = velocity_x
FIELD = mach
RESULTS = surface.png field.png
include ../../scripts/case.mk

mesh.msh: passage.geo

passage.geo:
	$(TSHDG_SCRIPTS)cascade-geo --pitch 1 --outlet 0.4 --size 0.15 --around 30 --first-layer 0.008 0006 > $@
