# Draws the history of the objective for each of `variants`.
set xlabel 'design'
set ylabel 'objective over that of the first design'
set datafile separator tab
first = 1
scaled(value) = column(0) == 0 ? (first = value, 1) : value / first
plot for [variant in variants] variant.'/optimization.tsv' using 1:(scaled(column(2))) skip 1 with linespoints title variant
