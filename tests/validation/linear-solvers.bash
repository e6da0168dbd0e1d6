# The direct linear solver against the spectral one.
# seconds: 23
# quick: yes

include tests/validation/common/heave-pitch.bash
for solver in direct spectral; do
    # shellcheck disable=SC2034 # solve reads it
    SOLVE=(--linear "$solver" --tolerance 1e-12)
    solve heave-pitch -s space.order=2 -s time.harmonics=2
    post series cl cd -i flow.nc | pick cl cd | tr '\t' '\n' >$solver.txt
done
verdict 'direct against spectral' 'largest difference in cl and cd' "$(paste direct.txt spectral.txt | largest 'a - b')" 0 1e-8 identity
