# cases/pitch by SU2's harmonic balance. The solver's settings are the best of about twenty tried.

# peer_settings ITERATIONS. SU2 has SI units, with air at sea level.
peer_settings() {
    local omega period longest
    read -r omega period longest < <(awk -v OFMT=%.15g 'BEGIN {
        period = 5 / (0.2 * sqrt(1.4 * 287.058 * 288.15)); omega = 8 * atan2(1, 1) / period; print omega, period, 0.25 / omega }')
    local second
    second=$(awk -v OFMT=%.15g "BEGIN { print 2 * $omega }")
    cat <<END
SOLVER= NAVIER_STOKES
MACH_NUMBER= 0.2
REYNOLDS_NUMBER= 1000
REYNOLDS_LENGTH= 1
REF_AREA= 1
FREESTREAM_TEMPERATURE= 288.15
VISCOSITY_MODEL= CONSTANT_VISCOSITY
MU_CONSTANT= 1.7893e-5
PRANDTL_LAM= 0.72

MESH_FILENAME= mesh.su2
MARKER_HEATFLUX= (airfoil, 0)
MARKER_MONITORING= (airfoil)
MARKER_FAR= (farfield)
GRID_MOVEMENT= RIGID_MOTION
MACH_MOTION= 0.2
MOTION_ORIGIN= (0.333333333333333, 0, 0)
PITCHING_AMPL= (0, 0, 5)
PITCHING_OMEGA= (0, 0, $omega)

TIME_MARCHING= HARMONIC_BALANCE
TIME_INSTANCES= 5
HB_PERIOD= $period
OMEGA_HB= (0, $omega, $second, -$omega, -$second)

CONV_NUM_METHOD_FLOW= ROE
LOW_MACH_CORR= YES
MUSCL_FLOW= YES
SLOPE_LIMITER_FLOW= NONE
NUM_METHOD_GRAD= GREEN_GAUSS

TIME_DISCRE_FLOW= EULER_IMPLICIT
CFL_NUMBER= 50
MAX_DELTA_TIME= $longest
MGLEVEL= 0
LINEAR_SOLVER= FGMRES
LINEAR_SOLVER_PREC= ILU
LINEAR_SOLVER_ITER= 2
LINEAR_SOLVER_ERROR= 0.05
ITER= $1
CONV_RESIDUAL_MINVAL= -14

HISTORY_OUTPUT= (ITER, RMS_RES, AERO_COEFF)
SCREEN_WRT_FREQ_INNER= 500
OUTPUT_FILES= (RESTART)
OUTPUT_WRT_FREQ= 1000000
END
}

# peer_history SECONDS: for each iteration, its share of the time, the mean drag, and the lift's
# amplitude and phase. The history has a row for each instant.
peer_history() {
    tr -d ' "' <history.csv | awk -F , -v seconds="$1" '
        NR == 1 { for (k = 1; k <= NF; k++) column[$k] = k; degree = atan2(1, 1) / 45; next }
        {
            k = int((NR - 2) / 5)
            angle = 72 * degree * (NR - 2 - 5 * k)
            drag[k] += $column["CD"] / 5
            x[k] += 0.4 * $column["CL"] * cos(angle)
            y[k] -= 0.4 * $column["CL"] * sin(angle)
        }
        END { for (i = 0; i <= k; i++) print seconds * (i + 1) / (k + 1), drag[i], sqrt(x[i]^2 + y[i]^2), atan2(y[i], x[i]) / degree }'
}
