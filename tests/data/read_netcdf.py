"""Reads every variable of some datasets with netCDF4, and prints the kind of each.

The last is a solution of poisson.ini on straight triangles. Its points are rebuilt as docs/datasets.md
describes them, and the largest error of u there is printed too.
"""
import sys

import netCDF4
import numpy

for path in sys.argv[1:]:
    data = netCDF4.Dataset(path)
    for variable in data.variables.values():
        assert variable.units and variable.long_name and variable[:].size
    print(data.kind)

corners = data["coordinates"][:][data["element_nodes"][:].reshape(-1, 3)]
p = data.order
weights = numpy.array([(p - i - j, i, j) for j in range(p + 1) for i in range(p + 1 - j)]) / p
x, y, _ = numpy.einsum("kv,evd->dek", weights, corners).reshape(3, -1)
print(abs(data["u"][0] - (x * x + 2 * y * y + x * y)).max())
