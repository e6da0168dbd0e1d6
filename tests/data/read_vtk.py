"""Reads .vtu files with VTK, and prints for each the number of cells and two errors.

The first is the distance of any node from where its cell's vertices put it. The second is that of
the field u, if there is one, as VTK interpolates it, from the exact solution of poisson.ini.
"""
import sys

import vtk

LINEAR = {69: vtk.vtkTriangle, 70: vtk.vtkQuad, 71: vtk.vtkTetra,
          72: vtk.vtkHexahedron, 73: vtk.vtkWedge}


def position(cell, at):
    """The point at reference coordinates, and the weights of the cell's nodes there."""
    point, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
    cell.EvaluateLocation(vtk.reference(0), at, point, weights)
    return point, weights


for path in sys.argv[1:]:
    reader = vtk.vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    grid = reader.GetOutput()
    field = grid.GetPointData().GetArray("u")
    misplaced = wrong = 0.0
    for index in range(grid.GetNumberOfCells()):
        curved = grid.GetCell(index)
        straight = LINEAR[curved.GetCellType()]()
        for vertex in range(straight.GetNumberOfPoints()):
            straight.GetPoints().SetPoint(vertex, curved.GetPoints().GetPoint(vertex))
        for place in ([0.13, 0.29, 0.41], [0.57, 0.11, 0.23]):
            (x, y, z), shares = position(curved, place)
            expected = position(straight, place)[0]
            misplaced = max(misplaced, *(abs(a - b) for a, b in zip((x, y, z), expected)))
            if field:
                u = sum(w * field.GetValue(curved.GetPointId(k)) for k, w in enumerate(shares))
                wrong = max(wrong, abs(u - (x * x + 2 * y * y + x * y)))
    print(grid.GetNumberOfCells(), misplaced, wrong)
