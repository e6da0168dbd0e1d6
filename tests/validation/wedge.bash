# An oblique shock.
# seconds: 1
# quick: yes

name='oblique shock' flow=wedge/flow.nc
build wedge
verdict "$name" 'pressure ratio' "$(calculate "$(mean pressure@0.8,0.35 $flow) * 1.4 * 4")" 1.70658 1% exact
verdict "$name" 'density ratio' "$(mean density@0.8,0.35 $flow)" 1.45843 1% exact
verdict "$name" 'Mach number' "$(mean mach@0.8,0.35 $flow)" 1.64052 1% exact
verdict "$name" angle "$(calculate "atan2($(post surface outlet -i $flow | pick y density | crossing 1.229), 1) * 180 / pi")" 39.3139 1% exact
