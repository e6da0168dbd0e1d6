# Convergence from uniform flow at 15 conditions, with both turbulence models.
# seconds: 360

build polar convergence.tsv
converged=$(awk -F '\t' -v number="$NUMBER" '$5 == 1 && $6 ~ number && $6 >= 8 { n++ } END { print n + 0 }' polar/convergence.tsv)
verdict 'sweep of NACA 0012' 'cases that lose 8 decades' "$converged" 30 2 'all, in polar/convergence.tsv'
