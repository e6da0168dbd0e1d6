GEO = ../heave-pitch/airfoil.geo
OBJECTIVES = mean(cd) mean(cl)
FINER = -s space.order=4 -s time.harmonics=5
RESULTS = sensitivity.png optimization.png shape.png shape.tsv confirmation.tsv
include ../../scripts/case.mk
