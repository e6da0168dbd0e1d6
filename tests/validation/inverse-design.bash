# A known shape, recovered from its wall pressure.
# seconds: 3
# quick: yes

build inverse
verdict 'inverse design' 'largest distance from the known shape' "$(pick y y_known <inverse/recovered.tsv | largest 'a - b')" 0 1e-6 exact
