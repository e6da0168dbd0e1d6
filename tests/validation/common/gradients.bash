# Gradients by bumps, a box and numbers of the case.

# variables BOUNDARY KEY...: sets DESIGNS to two bumps, a box and those numbers.
variables() {
    local key
    DESIGNS=(-s design.bumps.type=hicks-henne -s "design.bumps.boundary=$1" -s design.bumps.count=2
        -s design.box.type=ffd -s "design.box.boundary=$1" -s 'design.box.count=3,2')
    for key in "${@:2}"; do
        DESIGNS+=(-s "design.${key##*.}.type=number" -s "design.${key##*.}.key=$key")
    done
}

# gradients NAME OBJECTIVE NUMBER...: the gradient is that of tsadjoint solve with its defaults, and
# each error is over its own derivative.
gradients() {
    local kind chosen=(bumps box.2 box.6 "${@:3}")
    tsadjoint solve -q "$2" -i flow.nc | post gradient >gradient.tsv
    tsadjoint check -q "$2" "${chosen[@]/#/--variable=}" -i flow.nc -o check.tsv
    for kind in 'bumps=^bumps' 'box=^box' 'numbers=^[^.]*$'; do
        verdict "$1" "gradient of $2, ${kind%=*}" "$(awk -v pattern="${kind#*=}" 'NR == FNR { adjoint[$1] = $2; next }
            FNR > 1 && $1 ~ pattern { print adjoint[$1], $3 }' gradient.tsv check.tsv | largest 'a / b - 1')" 0 1e-6 'central differences'
    done
}
