// A rectangle or a box, with the boundaries left, right, bottom, top, front and back.
// shape: 1 triangles, 2 quadrilaterals, 3 tetrahedra, 4 prisms, 5 hexahedra. shear slants it.
DefineConstant[shape = 1, nx = 3, ny = 2, nz = 1, length = 1, height = 1, shear = 0, clockwise = 0];

Point(1) = {0, 0, 0};
Point(2) = {length, 0, 0};
Point(3) = {length + shear, height, 0};
Point(4) = {shear, height, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Line(3) = {4, 3};
Line(4) = {1, 4};
Curve Loop(1) = {1, 2, -3, -4};
Plane Surface(1) = {1};
Transfinite Curve{1, 3} = nx + 1;
Transfinite Curve{2, 4} = ny + 1;
Transfinite Surface{1};
If (shape == 2 || shape == 5)
    Recombine Surface{1};
EndIf

If (shape < 3)
    If (clockwise)
        Reverse Surface{1};
    EndIf
    Physical Curve("bottom") = {1};
    Physical Curve("right") = {2};
    Physical Curve("top") = {3};
    Physical Curve("left") = {4};
    Physical Surface("fluid") = {1};
Else
    depth = clockwise ? -0.5 : 0.5;
    If (shape == 3)
        part[] = Extrude{0, 0, depth}{Surface{1}; Layers{nz};};
    Else
        part[] = Extrude{0, 0, depth}{Surface{1}; Layers{nz}; Recombine;};
    EndIf
    Physical Surface("bottom") = {part[2]};
    Physical Surface("right") = {part[3]};
    Physical Surface("top") = {part[4]};
    Physical Surface("left") = {part[5]};
    Physical Surface("front") = {1};
    Physical Surface("back") = {part[0]};
    Physical Volume("fluid") = {part[1]};
EndIf
