# Draws errors.tsv. Each of SU2's curves is one mesh, iteration by iteration.
set terminal pngcairo noenhanced size 900,560
set datafile separator tab
set logscale xy
set xrange [0.1:2000]
set yrange [0.01:20]
set grid lc '#cccccc'
set key top right opaque
set xlabel 'seconds on one core'
set ylabel 'error in mean drag or first lift harmonic, %'
set arrow from graph 0, first 0.15 to graph 1, first 0.15 nohead dt 2
set arrow from graph 0, first 1 to graph 1, first 1 nohead dt 2
of(family) = sprintf("< awk -F '\\t' '$1 == \"%s\" { if (n++ && $1 == \"SU2\" && $2 != size) print \"\"; print; size = $2 }' errors.tsv", family)
plot of('SU2') using 3:4 with lines lc '#888888' title 'SU2, on each of its meshes', \
    of('marching') using 3:4 with linespoints lw 2 pt 5 lc '#d95f02' title 'tshdg, marching', \
    of('order 3') using 3:4 with linespoints lw 2 pt 9 lc '#35b779' title 'tshdg, order 3', \
    of('order 4') using 3:4 with linespoints lw 2 pt 7 lc '#31688e' title 'tshdg, order 4', \
    of('order 5') using 3:4 with linespoints lw 2 pt 13 lc '#440154' title 'tshdg, order 5'
