# A periodic solve and a march are killed at random moments, and resumed from what is left. SEED picks the moments.
# seconds: 128
# quick: yes

forces() {
    post series cl cd --samples 8 -i "$1" | pick cl cd | tr '\t' '\n'
}

# survives NAME KILLS [TSASSEMBLE OPTION]...
survives() {
    local start seconds moment killed=0 resumed=0 from status
    tsassemble -q pitch/case.ini "${@:3}" -i pitch/mesh.nc -o system.nc
    rm -f flow.nc
    start=$EPOCHREALTIME
    tssolve -q -i system.nc -o flow.nc
    seconds=$(calculate "$EPOCHREALTIME - $start")
    forces flow.nc >expected
    : >both
    while ((killed < $2)); do
        rm -f saved.nc flow.nc
        moment=$RANDOM status=0
        timeout --foreground --preserve-status -s KILL "$(calculate "($moment + 1) / 32768 * 1.1 * $seconds")" \
            tssolve -q -i system.nc --checkpoint saved.nc -o flow.nc || status=$?
        ((status != 0)) || continue
        ((status == 137))
        killed=$((killed + 1)) from=system.nc
        [ ! -e saved.nc ] || resumed=$((resumed + 1)) from=saved.nc
        [ -e flow.nc ] || tssolve -q -i $from -o flow.nc
        forces flow.nc | paste expected - >>both
        rm -f .tshdg-*
    done
    verdict "$1" "largest change of cl or cd after $killed kills" "$(largest 'a - b' <both)" 0 1e-6 "the same run, whole; $resumed went on from a checkpoint"
    ((resumed > 0))
}

RANDOM=${SEED:-1}
build pitch mesh.nc
survives 'SIGKILL, spectral' 20
survives 'SIGKILL, marched' 20 -s space.order=2 -s time.scheme=bdf2 -s time.steps=24 -s time.periods=1
