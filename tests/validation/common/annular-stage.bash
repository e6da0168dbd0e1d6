# The stage of 36 and 46 blades.

# solutions K: leaves 0.nc to K.nc, the stage with so many harmonics, each solved from the one before.
solutions() {
    local k
    build annular-stage SET=time.harmonics=0 flow.nc
    cp annular-stage/flow.nc 0.nc
    for ((k = 1; k <= $1; k++)); do
        tsassemble -q annular-stage/case.ini -s time.harmonics=$k -i $((k - 1)).nc | tssolve -q -o $k.nc
    done
}
