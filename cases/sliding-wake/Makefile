CASCADE = --pitch 1 --outlet 0.4 --size 0.15 --around 30 --first-layer 0.008 0006
GEO = strip.geo
BOUNDARY = strip_exit
SURFACE_COLUMNS = velocity_x
FIELD = mach
RESULTS = surface.png field.png
include ../../scripts/case.mk

.made/mesh.msh: .made/mesh.geo
