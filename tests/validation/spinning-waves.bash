# Spinning waves through two annular rows.
# seconds: 58
# quick: yes

# shellcheck disable=SC2034 # annulus.bash reads it
DATA=$(input tests/data)
include tests/support/annulus.bash
order=(-s space.order=3)

# Faces of equal angle on both sides keep the mean uniform, so that the error is the wave's.
round_annulus 3 rows 2 nt1 4 nt2 3 nr1 1 nr2 1
verdict 'spinning entropy wave, 30 and 22.5 degrees' 'error over amplitude' "$(spinning_error entropy 5 3 "${order[@]}")" 0 2e-3 exact
verdict 'spinning sound, 30 and 22.5 degrees' 'error over amplitude' "$(OUTLET=exact spinning_error sound 5 3 "${order[@]}")" 0 2e-3 exact
round_annulus 3 rows 2 nt1 4 nt2 3 nr1 2 nr2 3
verdict 'spinning sound, rings that do not match' 'error over amplitude' "$(OUTLET=exact spinning_error sound 5 3 "${order[@]}")" 0 2e-3 exact
round_annulus 3 rows 2 nt1 4 nt2 3
verdict 'spinning sound at an outlet' reflected "$(spinning_error sound 5 3 "${order[@]}")" 0 0.05 exact
