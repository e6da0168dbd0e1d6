# The demo against a march.
# seconds: 900

include tests/validation/common/heave-pitch.bash
solve heave-pitch -s time.scheme=dirk33 -s time.steps=100 -s time.periods=20 -s time.start=steady -s time.periodic_tolerance=1e-3
cd=$(mean cd)
cl=$(amplitude cl 1)
angle=$(phase cl 1)
for harmonics in 5 10; do
    name="heave and pitch, $harmonics harmonics"
    solve heave-pitch -s time.harmonics=$harmonics
    verdict "$name" 'mean cd' "$(mean cd)" "$cd" 0.3% 'our marching'
    verdict "$name" 'cl at f' "$(amplitude cl 1)" "$cl" 0.3% 'our marching'
    verdict "$name" 'its phase' "$(phase cl 1)" "$angle" 0.17 'our marching'
done
