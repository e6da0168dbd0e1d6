# Adaptation of the frequencies of an airfoil that pitches at two, against a march.
# seconds: 400

name='pitch at f and 2.6f'
build two-frequencies
verdict "$name" 'first frequency added' "$(cell 2 added <two-frequencies/adaptation.tsv)" 0.52 0 exact
for row in 'cd 0 0.3%' 'cl 0.2 0.3%' 'cl 0.52 0.3%' 'cd 0.32 3%' 'cd 0.4 3%' 'cd 0.72 3%' 'cd 1.04 3%'; do
    read -r quantity frequency tolerance <<<"$row"
    verdict "$name" "$quantity at $frequency" "$(amplitude_at "$quantity" "$frequency" two-frequencies/adapted.nc)" \
        "$(amplitude_at "$quantity" "$frequency" two-frequencies/marched.nc)" "$tolerance" 'our marching'
done
