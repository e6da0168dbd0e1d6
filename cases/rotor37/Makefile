# Both choked flows start from rest: choke has a no-slip hub, and slip a slipping one. The flow at 98% of the choking flow
# starts from slip, and its hub slips too.
PASSAGE = $(BLADE_ROW) --end-layer 0.01,0 blade.dat
BLADE_ROW = --blades 36 --hub hub.dat --shroud shroud.dat --columns x,r,theta --inlet-at -0.0419 --outlet-at 0.1067 \
	--size 0.22 --across 3 --layers 3 --first-layer 4e-3 --growth 3.5 \
	--tip-gap 0.000356 --end-growth 7
GEOMETRIC_ORDER = 2
# The elements at the walls are far too thick to give the friction.
SOLVE_OPTIONS = --force
VARIANTS = choke slip throttled
choke.SET =
slip.PASSAGE = $(BLADE_ROW) blade.dat
slip.SET = boundary.hub.type=slip
throttled.PASSAGE = $(slip.PASSAGE)
throttled.START = slip/flow.nc
throttled.SET = $(slip.SET) boundary.outlet.pressure=122800
QUANTITIES = wheel_mass_flow:outlet mass_pressure_ratio mass_temperature_ratio mass_total_to_total_efficiency
PROFILES = pressure_ratio temperature_ratio total_to_total_efficiency
RESULTS = choke/spectrum.tsv slip/spectrum.tsv throttled/spectrum.tsv profiles.png
include ../../scripts/case.mk

# MEASURED may name a table of measurements, with the columns span and those of PROFILES.
profiles.png: throttled/flow.nc $(MEASURED)
	post plot span outlet $(PROFILES) $(MEASURED:%=--measured %) -i $< -o $@
