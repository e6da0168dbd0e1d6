// A sector between the radii 1 and 2, about z.
DefineConstant[ blades = 8, nr = 4, nt = 2 ];
Point(1) = {Cos(0.3), Sin(0.3), 0}; Point(2) = {2 * Cos(0.3), 2 * Sin(0.3), 0};
Line(1) = {1, 2};
Transfinite Curve{1} = nr + 1;
e[] = Extrude {{0, 0, 1}, {0, 0, 0}, 2 * Pi / blades} { Curve{1}; Layers{nt}; Recombine; };
Physical Surface("fluid") = {e[1]};
Physical Curve("lower") = {1};
Physical Curve("upper") = {e[0]};
Physical Curve("outer") = {Abs(e[2])};
Physical Curve("inner") = {Abs(e[3])};
