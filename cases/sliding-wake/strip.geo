// The airfoil's passage, and behind its outlet a strip with nodes of its own, which slides.
Include ".made/mesh.geo";
Geometry.AutoCoherence = 0;
passage() = Surface{:};
box() = BoundingBox Surface{passage()};
x = box(3);
p = newp;
c = newl;
s = news + 10;

Point(p) = {x, -0.5, 0};
Point(p + 1) = {x + 0.6, -0.5, 0};
Point(p + 2) = {x + 0.6, 0.5, 0};
Point(p + 3) = {x, 0.5, 0};
Line(c) = {p, p + 1};
Line(c + 1) = {p + 1, p + 2};
Line(c + 2) = {p + 3, p + 2};
Line(c + 3) = {p, p + 3};
Curve Loop(s) = {c, c + 1, -c - 2, -c - 3};
Plane Surface(s) = {s};
Transfinite Curve{c, c + 2} = 9;
Transfinite Curve{c + 1, c + 3} = 15;
Transfinite Surface{s};
Recombine Surface{s};

Physical Surface("strip") = {s};
Physical Curve("strip_entry") = {c + 3};
Physical Curve("strip_exit") = {c + 1};
Physical Curve("strip_lower") = {c};
Physical Curve("strip_upper") = {c + 2};
