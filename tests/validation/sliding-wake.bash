# A wake through a sliding zone, against the mesh at rest.
# seconds: 13
# quick: yes

build sliding-wake mesh.nc
cp sliding-wake/mesh.nc .
solve sliding-wake -s zone.strip.velocity=0,0 -s zone.strip.harmonics=0
post surface strip_exit -i flow.nc | pick velocity_x >rest.txt
deficit=$(calculate "1 - $(least <rest.txt)")
for harmonics in 8:2 14:0.5; do
    solve sliding-wake -s "zone.strip.harmonics=${harmonics%:*}"
    verdict "sliding wake, ${harmonics%:*} harmonics" 'largest error, % of the deficit' \
        "$(post surface strip_exit --time 0 -i flow.nc | pick velocity_x | paste rest.txt - | largest "100 * (a - b) / $deficit")" \
        0 "${harmonics#*:}" 'the mesh at rest'
done
