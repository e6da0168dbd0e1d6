# The order of convergence of a swirling flow, between meshes of 4 and 6 cells along the radius and the pitch.
# seconds: 14
# quick: yes

# shellcheck disable=SC2034 # annulus.bash reads it
DATA=$(input tests/data)
include tests/support/annulus.bash
for order in 1 2 3; do
    for cells in 4 6; do
        round_annulus $((order + 1)) nx 2 nr1 $cells nt1 $cells
        errors[cells]=$(swirl_error hub 1 -s space.order=$order)
    done
    verdict "radial equilibrium, order $order" 'order of convergence' "$(calculate "log(${errors[4]} / ${errors[6]}) / log(1.5)")" $((order + 1)) 0.35 exact
done
