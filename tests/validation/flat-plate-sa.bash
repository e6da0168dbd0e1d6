# NASA's flat plate with SA.
# seconds: 8
# quick: yes

include tests/validation/common/flat-plate.bash
plate 'flat plate, SA' SA '' 0.002705 0.002859
