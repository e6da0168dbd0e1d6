# The 36:46 stage: its frequencies, its conservation of mass, and its convergence in harmonics.
# seconds: 1200
# alone: yes

include tests/validation/common/annular-stage.bash
solutions 4

freqadapt refine -q -i 0.nc | post case >refined.ini
for row in rotor:46 stator:36; do
    verdict 'stage 36:46, from its steady flow' "frequency found for the ${row%:*}" \
        "$(awk -v zone="[zone ${row%:*}]" '/^\[/ { inside = $0 == zone } inside && $1 == "frequencies" { print $3 }' refined.ini)" \
        "$(calculate "${row#*:} * 5700 / 60")" 1e-4% 'blade passing'
done

for k in 0 1 2 3 4; do
    verdict "stage 36:46, K = $k" 'mass flow into the stator over that out of the rotor, less 1' \
        "$(calculate "-46 * ($(mean mass_flow:stator_entry $k.nc)) / 36 / ($(mean mass_flow:rotor_exit $k.nc)) - 1")" 0 1e-6 exact
done
for quantity in torque:rotor torque:stator total_to_total_efficiency; do
    verdict 'stage 36:46, K = 3' "mean of $quantity" "$(mean $quantity 3.nc)" "$(mean $quantity 4.nc)" 0.1% 'K = 4'
done
for quantity in torque:rotor torque:stator; do
    verdict 'stage 36:46, K = 3' "first harmonic of $quantity" "$(amplitude $quantity 1 3.nc)" "$(amplitude $quantity 1 4.nc)" 2% 'K = 4'
    for k in 0 1; do
        verdict 'stage 36:46' "harmonic $k of $quantity: distance from K = 4 at K = 3, over that at K = 1" \
            "$(for count in 1 3 4; do amplitude $quantity $k $count.nc; done | paste -s | largest '(b - c) / (a - c)')" 0 0.5 convergence
    done
done
