# Chaurasia's three-row compressor.
# seconds: 2300
# alone: yes

include tests/validation/common/studies.bash
table=compressor/comparison.tsv
build compressor
verdict 'three-row compressor' 'error of the unsteady part of the force on the rotor: order 4 over order 1' \
    "$(calculate "$(cell high signal_error <$table) / $(cell low signal_error <$table)")" 0 1 \
    "with its phase the first harmonic is off by $(percent "$(cell high harmonic_error <$table)") and $(percent "$(cell low harmonic_error <$table)"); the paper has 1% and 20% in amplitude"
verdict 'three-row compressor, 10 harmonics' 'error of the first harmonic of that force' "$(cell high-k10 harmonic_error <compressor/marching.tsv)" 0 0.05 marching
