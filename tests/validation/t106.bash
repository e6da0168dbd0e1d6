# Rubino's design of T106 with wakes and with pulses.
# seconds: 1000

include tests/validation/common/studies.bash
optimized t106 wakes=38% pulses=14%
