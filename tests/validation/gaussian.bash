# A convected Gaussian against the truncation error of its harmonics.
# seconds: 11
# quick: yes

# The fraction of the Gaussian's L2 norm that lies beyond harmonic $1: no solution can do better.
truncation() {
    awk -v last="$1" 'BEGIN {
        for (k = -60; k <= 60; k++) { power = exp(-(atan2(0, -1) * k)^2 / 100); all += power; lost += (k^2 > last^2) * power }
        print sqrt(lost / all)
    }'
}

# gaussian NAME HARMONICS [TSASSEMBLE OPTION]...
gaussian() {
    solve gaussian -s "time.harmonics=$2" "${@:3}"
    verdict "$1, $2 harmonics" 'relative L2 error' "$(post error -i flow.nc | pick error norm | largest 'a / b')" \
        "$(truncation "$2")" 10% 'exact truncation error'
}

# shellcheck disable=SC2034 # solve reads it
SOLVE=(--tolerance 1e-14)
square=$(input cases/gaussian/square.geo)
mesh "$square"
gaussian Gaussian 7
gaussian Gaussian 10

# The factor in y drops out of the relative error, so a finely divided strip stands for the square
# where the error in space must stay below 1e-10.
mesh "$square" -setnumber nx 128 -setnumber ny 1
for harmonics in 15 20; do
    gaussian 'Gaussian strip' $harmonics -s space.order=6 -s 'initial.u=exp(-200*(x - 0.5)^2)' \
        -s 'exact.u=exp(-200*(x - t - floor(x - t) - 0.5)^2)'
done
