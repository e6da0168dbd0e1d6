# Draws `boundaries` as each of `variants` has designed them, over the baseline shape.
shape(boundary, file) = "< post shape '".boundary."' -i '".file."'"
set size ratio -1
set key outside
set xtics rotate
set xlabel 'x'
set ylabel 'y'
once(text, k) = k == 1 ? text : ''
plot for [k = 1:words(boundaries)] shape(word(boundaries, k), word(variants, 1).'/flow.nc') skip 1 with filledcurves closed lc '#dddddd' title once('first', k), \
    for [k = 1:words(boundaries)] for [v = 1:words(variants)] shape(word(boundaries, k), word(variants, v).'/optimized.nc') skip 1 \
    with lines lt v lw 1.5 title once(word(variants, v), k)
