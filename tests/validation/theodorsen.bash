# The lift of a thin pitching airfoil.
# seconds: 14
# quick: yes

# theodorsen K LIFT_PER_RADIAN PHASE
theodorsen() {
    local name="thin airfoil, k = $1"
    solve theodorsen -s "time.frequency=$1/pi" -s "motion.airfoil.pitch=0.1*cos(2*$1*t)"
    verdict "$name" 'cl per radian' "$(calculate "$(amplitude cl 1) / (0.1 * pi / 180)")" "$2" 3% Theodorsen
    verdict "$name" 'its phase' "$(phase cl 1)" "$3" 2 Theodorsen
}

build theodorsen mesh.nc
cp theodorsen/mesh.nc .
theodorsen 0.2 4.759 4.3
theodorsen 0.5 4.582 33.1
