# Chaurasia's guide vane and rotor, against a march.
# seconds: 780

table=guide-vane/comparison.tsv
build guide-vane
verdict 'guide vane and rotor, 3 harmonics' 'error of the first harmonic of the force on the rotor' "$(cell k3 harmonic_error <$table)" 0 0.05 \
    'marching; the paper has this bound'
verdict 'guide vane and rotor, 9 harmonics' 'error of the unsteady part of that force' "$(cell k9 signal_error <$table)" 0 0.05 marching
