// Half of a slender planar nozzle. Its throat, at x = 0, is 1 high; its exit is 1.3 high.
DefineConstant[ along = 40, across = 2, slenderness = 40 ];
entry = -1.5 * slenderness;
exit = slenderness;

// The height is 1 + 0.3 (x / slenderness)^2, which a Bezier curve of degree 2 draws exactly.
Point(1) = {entry, 0, 0};
Point(2) = {exit, 0, 0};
Point(3) = {exit, 1.3, 0};
Point(4) = {(entry + exit) / 2, 1 + 0.3 * entry / exit, 0};
Point(5) = {entry, 1 + 0.3 * (entry / exit)^2, 0};
Line(1) = {1, 2};
Line(2) = {2, 3};
Bezier(3) = {3, 4, 5};
Line(4) = {5, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Transfinite Curve{1, 3} = along + 1;
Transfinite Curve{2, 4} = across + 1;
Transfinite Surface{1};
Recombine Surface{1};

Physical Curve("axis") = {1};
Physical Curve("outlet") = {2};
Physical Curve("wall") = {3};
Physical Curve("inlet") = {4};
Physical Surface("fluid") = {1};
