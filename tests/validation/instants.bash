# The condition numbers of the instants for five sets of frequencies.
# seconds: 1
# quick: yes

for pair in '1, 2.6=1.38' '1, 2, 2.6=1.07' '1, 1.6, 2.6, 3.6=1.21' '1, 1.6, 2, 2.6, 3.6=1.10' '1, 3, 7, 8=2.0'; do
    condition=$(freqadapt times "${pair%=*}" | pick condition | largest)
    verdict "instants for ${pair%=*}" 'excess of the condition number' "$(excess "$condition / ${pair#*=}" 1)" 0 0.1 \
        "a multi-start search reached ${pair#*=}; ours is $condition"
done
