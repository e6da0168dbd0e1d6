# Chaurasia's 2:1 vane and rotor, whose rotor has no odd harmonics.
# seconds: 330

# The rotor passes its own pitch at this frequency.
passing=2.221/0.872664
name='vane and rotor 2:1'
build vane-rotor
post spectrum fy:rotor -i vane-rotor/adapted.nc | pick frequency | sed 1d >frequencies.txt
verdict "$name" 'frequencies that adaptation gives the rotor' "$(sum 1 <frequencies.txt)" 7 0 'the paper has 2, 4, ... 14'
verdict "$name" 'odd harmonics among them' "$(sum "int(a / ($passing) + 0.5) % 2" <frequencies.txt)" 0 0 exact

# The symmetry holds at any order, though order 1 does not resolve the walls.
tsassemble -q vane-rotor/case.ini -s space.order=1 -s time.harmonics=4 -s time.frequency=$passing -i vane-rotor/mesh.nc |
    tssolve -q --force -o flow.nc
verdict "$name" 'odd harmonics of the rotor over its second' \
    "$(calculate "($(amplitude fy:rotor 1) + $(amplitude fy:rotor 3)) / $(amplitude fy:rotor 2)")" 0 1e-6 exact
