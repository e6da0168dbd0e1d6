CASCADE = --pitch 1 --stagger 30 --size 0.2 --around 24 --first-layer 0.03 2408
QUANTITIES = work fy
RESULTS = spectrum.tsv series.png field.png
include ../../scripts/case.mk
