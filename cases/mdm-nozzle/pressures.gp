# Pressure along the axis, on the measurements of Politecnico di Milano's test M1.5H (A. Guardone
# and others): position in m, pressure and its uncertainty in Pa.
$measured << END
0.0524 861233 1528
0.0694 784972 1448
0.0864 616846 353
0.1034 381735 362
END
set terminal pngcairo size 800,450
set grid lc '#cccccc'
set xlabel 'x (mm)'
set ylabel 'pressure (bar)'
plot 'axis.tsv' using (1e3 * column('x')):(column('pressure') / 1e5) with lines lw 2 lc '#31688e' title 'tshdg, Euler on a table', \
    $measured using (1e3 * $1):($2 / 1e5) with points pt 7 ps 1.3 lc '#d1495b' title 'measured'
