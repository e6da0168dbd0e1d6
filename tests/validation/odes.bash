# Chaurasia's model equations 5.10 and 5.11.
# seconds: 1
# quick: yes

case=$(input cases/ode/case.ini)
tsassemble -q "$case" | tssolve -q -o flow.nc
for pair in 0=-0.01047554 1=2.35335889 2=0.17867039 3=0.13979367 4=0.65962585 6=0.57208466; do
    verdict 'cubic ODE' "u at ${pair%=*}" "$(amplitude u "${pair%=*}")" "${pair#*=}" 1e-8 exact
done
tsassemble -q "$case" -s 'flow.rate=6*cos(2*pi*t) + 6*cos(6*pi*t)' -s time.frequencies=1 | tssolve -q | freqadapt refine -q | tssolve -q -o flow.nc
verdict 'linear ODE' 'frequency added' "$(post spectrum u -i flow.nc | pick frequency | tail -n 1)" 3 0 exact
verdict 'linear ODE' 'largest indicator then' "$(freqadapt indicate -i flow.nc | pick indicator | largest)" 0 1e-12 exact
