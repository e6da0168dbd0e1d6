# Gradients with either turbulence model, and with shocks.
# seconds: 26
# quick: yes

# gradient NAME [TSASSEMBLE OPTION]...
gradient() {
    solve polar -s design.bumps.type=hicks-henne -s design.bumps.boundary=airfoil -s design.bumps.count=2 \
        -s design.alpha.type=number -s design.alpha.key=flow.alpha "${@:2}"
    verdict "$1" 'gradient of mean(cd), by two bumps and the incidence' "$(gradient_error 'mean(cd)')" 0 1e-5 'central differences'
}

airfoil-geo 0012 --around 32 --y-plus 5 --reynolds 1e6 --growth 2.3 >airfoil.geo
mesh airfoil.geo -order 3
usual=(-s flow.reynolds=1e6 -s flow.mach=0.5 -s flow.alpha=2)
gradient rans-sa "${usual[@]}"
gradient rans-sst "${usual[@]}" -s flow.equations=rans-sst
gradient 'rans-sa with a shock' "${usual[@]}" -s flow.mach=0.75
airfoil-geo 0012 --around 48 --clustering 0.5 >airfoil.geo
mesh airfoil.geo -order 3
gradient 'euler with a shock' -s flow.equations=euler -s flow.mach=0.8 -s flow.alpha=1.25
