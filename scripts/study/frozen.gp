# Draws frozen.tsv. The caller sets `objective`.
set style data histograms
set style fill solid noborder
set xtics rotate
set ylabel 'derivative of '.objective
plot 'frozen.tsv' using 'exact':xticlabels(1) title 'exact', '' using 'frozen' title 'with the eddy viscosity frozen'
