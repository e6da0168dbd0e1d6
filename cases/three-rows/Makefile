CASCADE = --size 0.3 --refine 0.8 --around 20 --first-layer 0.04 --growth 3 --gap 0.2 \
	--row front --pitch 1.25 --stagger 10 --camber down 4412 \
	--row rotor --pitch 1 --stagger -35 --camber down 4412 \
	--row rear --pitch 0.8 --stagger 27 4412
QUANTITIES = fx:rotor fy:rotor fy:front fy:rear
RESULTS = spectrum.tsv series.png field.png
include ../../scripts/case.mk
