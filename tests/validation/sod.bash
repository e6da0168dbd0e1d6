# Sod's shock tube.
# seconds: 5
# quick: yes

name="Sod's tube"
build sod
post surface floor --time 0.2 -i sod/flow.nc >surface.tsv
for row in 'pressure 0.6 0.30313' 'velocity_x 0.6 0.92745' 'density 0.6 0.42632' 'density 0.77 0.26557'; do
    read -r column x exact <<<"$row"
    verdict "$name" "$column at x = $x" "$(pick x "$column" <surface.tsv | value_at "$x")" "$exact" 1% exact
done
verdict "$name" 'place of the shock' "$(pick x pressure <surface.tsv | crossing 0.2016)" 0.85043 0.002 exact
verdict "$name" 'place of the contact' "$(pick x density <surface.tsv | crossing 0.3459)" 0.68549 0.002 exact
