# The order of convergence across a mortar.
# seconds: 1
# quick: yes

unit test_rows
for order in 1 2 3 4; do
    verdict "Poisson across a mortar, order $order" 'order of convergence' "$(sed -n "s/.*mortar, order $order: rate //p" unit.log)" $((order + 1)) 0.2 exact
done
