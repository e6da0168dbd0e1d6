# A measured nozzle in MDM, and its tables against the equation of state.
# seconds: 4
# quick: yes

# table_against_equation NAME [LUTGEN OPTION]...
table_against_equation() {
    lutgen build -q MDM --temperature 515:550 --density 12:85 "${@:2}" -o table.nc
    solve mdm-nozzle -s fluid.table=table.nc
    verdict "MDM nozzle, $1 table of $(post info -i table.nc | awk '$1 == "triangles" { print $2 }') triangles" 'relative RMS error in Mach' \
        "$(field mach | paste exact.txt - | rms 'b / a - 1')" 0 1e-4 'the equation of state'
}

build mdm-nozzle
cp mdm-nozzle/{mesh,flow}.nc .
for tap in 0.0524=861233 0.0694=784972 0.0864=616846 0.1034=381735; do
    shown 'MDM nozzle' "pressure at x = ${tap%=*}" "$(mean "pressure@${tap%=*},0")" "${tap#*=}" 'Politecnico di Milano, with boundary layers'
done
solve mdm-nozzle -s fluid.model=helmholtz -s fluid.substance=MDM
field mach >exact.txt
table_against_equation smooth
table_against_equation linear --interpolation linear --triangles 5000 --tolerance 2e-3
