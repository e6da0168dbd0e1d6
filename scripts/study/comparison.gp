# Draws comparison.tsv, with a line for each order. The caller sets `quantity`.
stats 'comparison.tsv' using 'frequencies' nooutput
error = STATS_max > 0 ? 'signal_error' : 'mean_error'
orders = system("sed '1d; $d' comparison.tsv | cut -f 2 | sort -nu")
shown(value) = value > 1e-16 ? value : 1e-16
set logscale xy
set format y '%.0e'
set offsets graph 0.05, graph 0.15, graph 0.05, graph 0.05
set xlabel 'seconds'
set ylabel 'relative error of '.(STATS_max > 0 ? 'the unsteady part of ' : '').quantity
plot for [order in orders] "< sed '$d' comparison.tsv | awk 'NR == 1 || $2 == ".order."'" using 'seconds':(shown(column(error))) with linespoints title 'order '.order, \
    "< sed '$d' comparison.tsv" using 'seconds':(shown(column(error))):(strcol('run')) with labels left offset 1, 0.5 notitle
