# NASA Rotor 37, choked, with a no-slip hub.
# seconds: 1100

name='Rotor 37' flow=rotor37/choke/flow.nc
build rotor37 choke/flow.nc
verdict "$name" 'choking flow' "$(mean wheel_mass_flow:outlet $flow)" 20.93 2% 'NASA, measured' 3.6%
verdict "$name" 'peak memory in MB' "$(post history -i $flow | pick megabytes | largest)" 0 24000 'the limit'
verdict "$name" 'net mass flow, over all boundaries' "$(net_flow $flow inlet outlet hub shroud blade)" 0 1e-8 exact
shown "$name" 'that through the end walls' "$(net_flow $flow hub shroud)" 0 'exact, were they round between their nodes'
