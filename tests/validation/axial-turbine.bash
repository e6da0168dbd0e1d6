# Rubino's design of an axial turbine stage.
# seconds: 1600

include tests/validation/common/studies.bash
optimized axial-turbine subsonic=20% subsonic-mixing=7% transonic=14% transonic-mixing=11%
