# Uniform flow and small waves through two rows.
# seconds: 2
# quick: yes

DATA=$(input tests/data)
include tests/support/waves.bash
mesh "$DATA/rows.geo" -setnumber shift 0.23 -setnumber nx 4 -setnumber ny1 8 -setnumber ny2 6
tsassemble -q "$DATA/rows.ini" -s time.harmonics=3 -s exact.density=1.4 -i mesh.nc | tssolve -q -o flow.nc
verdict 'uniform flow, sliding' error "$(post error -i flow.nc | pick error | largest)" 0 1e-13 exact
for kind in entropy vorticity sound; do
    verdict "$kind wave, pitches 1 and 0.7" 'error over amplitude' "$(wave_error $kind 0.7 0.9)" 0 1e-3 exact
done
verdict 'sound wave at 0 degrees' reflected "$(wave_error sound 0.8 0)" 0 0.01 exact
verdict 'sound wave at 45 degrees' reflected "$(wave_error sound 0.6 0.6)" 0 0.01 exact
