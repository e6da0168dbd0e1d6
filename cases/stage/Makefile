CASCADE = --size 0.3 --around 20 --refine 0.9 --first-layer 0.015 --growth 2.5 --gap 0.4 \
	--row stator --pitch 1.2 --stagger 25 --camber down 4412 \
	--row rotor --pitch 0.8 --stagger -25 4412
QUANTITIES = fy:stator fy:rotor mass_flow:inlet
RESULTS = spectrum.tsv series.png field.png
include ../../scripts/case.mk
