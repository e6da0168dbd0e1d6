# Chaurasia's rotor cascade: high order against a fine mesh.
# seconds: 330

table=rotor-cascade/comparison.tsv
build rotor-cascade
verdict 'rotor cascade' 'error of fx: order 4 on the coarsest mesh over order 1 on the finest' \
    "$(calculate "$(cell p4-r05 mean_error <$table) / $(cell p1-r6 mean_error <$table)")" 0 1 \
    "it takes $(cell p4-r05 seconds <$table) s against $(cell p1-r6 seconds <$table) s; the paper has a factor of 70"
