# The rising airfoil of the high-order workshops, by marching.
# seconds: 47
# quick: yes

build heave integrals.tsv
verdict 'rising airfoil' 'vertical impulse' "$(pick impulse <heave/integrals.tsv)" -2.3692 0.5% 'the high-order CFD workshop'
verdict 'rising airfoil' work "$(pick work <heave/integrals.tsv)" -1.6577 0.5% 'the high-order CFD workshop'
