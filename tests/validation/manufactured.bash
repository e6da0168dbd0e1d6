# Manufactured solutions for every equation set, shape and order.
# seconds: 600

unit test_manufactured full
awk '/, rate / { print $1, $2, $4 + 0, $NF }' unit.log | while read -r equations shape order rate; do
    verdict "$equations, $shape, order $order" 'shortfall of the rate from p + 1' "$(excess "$order + 1" "$rate")" 0 0.35 "exact; the rate is $rate"
done
