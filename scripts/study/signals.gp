# Draws `quantity` over one period for each of `files`, the last in black.
name(file) = system("echo '".file."' | sed 's|/flow.nc$||; s/.nc$//'")
series(file) = "< post series -q --samples 200 '".quantity."' -i '".file."'"
last = word(files, words(files))
set key outside
set xlabel 'time from the start of a period'
set ylabel quantity
start = 0
since(t) = column(0) == 0 ? (start = t, 0) : t - start
plot for [k = 1:words(files) - 1] series(word(files, k)) using (since(column(1))):2 skip 1 with lines title name(word(files, k)), \
    series(last) using (since(column(1))):2 skip 1 with lines lc 'black' dt 2 title name(last)
