# The terminal, grid and line colours of all pictures of a study.
set terminal pngcairo noenhanced size 900,560
set grid lc '#cccccc'
colours = '#31688e #d95f02 #35b779 #d1495b #7570b3 #a6761d #666666 #e7298a'
do for [k = 1:words(colours)] {
    set linetype k lc rgb word(colours, k) lw 2 pt 7
}
set linetype cycle words(colours)
