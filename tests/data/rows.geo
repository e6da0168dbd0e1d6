// Two rectangles side by side, with nodes of their own: the zones stator and rotor.
// gap parts them, shift moves the second along y, and mirror = -1 turns x round.
DefineConstant[pitch1 = 1, pitch2 = 0.7, length = 0.5, nx = 2, ny1 = 4, ny2 = 3, shift = 0, gap = 0, mirror = 1];
Geometry.AutoCoherence = 0;

For k In {0 : 1}
    n = 10 * k;
    x = k * (length + gap);
    y = k * shift;
    pitch = k ? pitch2 : pitch1;
    Point(n + 1) = {mirror * x, y, 0};
    Point(n + 2) = {mirror * (x + length), y, 0};
    Point(n + 3) = {mirror * (x + length), y + pitch, 0};
    Point(n + 4) = {mirror * x, y + pitch, 0};
    Line(n + 1) = {n + 1, n + 2};
    Line(n + 2) = {n + 2, n + 3};
    Line(n + 3) = {n + 4, n + 3};
    Line(n + 4) = {n + 1, n + 4};
    Curve Loop(k + 1) = {n + 1, n + 2, -n - 3, -n - 4};
    Plane Surface(k + 1) = {k + 1};
    Transfinite Curve{n + 1, n + 3} = nx + 1;
    Transfinite Curve{n + 2, n + 4} = (k ? ny2 : ny1) + 1 Using Progression 1.05;
    Transfinite Surface{k + 1};
EndFor
Recombine Surface{1};

Physical Surface("stator") = {1};
Physical Surface("rotor") = {2};
Physical Curve("inlet") = {4};
Physical Curve("stator_exit") = {2};
Physical Curve("stator_lower") = {1};
Physical Curve("stator_upper") = {3};
Physical Curve("rotor_entry") = {14};
Physical Curve("outlet") = {12};
Physical Curve("rotor_lower") = {11};
Physical Curve("rotor_upper") = {13};
