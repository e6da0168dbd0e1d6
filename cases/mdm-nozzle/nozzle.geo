// Half of Politecnico di Milano's planar nozzle M1.5, in metres. The wall is our own fit of cubic
// pieces to its published points, and is within 0.015 mm of them.
DefineConstant[ along = 5, across = 6 ];
x[] = {-18, 0, 20, 40, 54, 70, 86.4, 99, 110, 122.937};
height[] = {36, 36, 32.8759, 22.7736, 14.9131, 10.0198, 8.4, 9.3534, 10.7126, 11.2867};
slope[] = {0, 0, -0.3395, -0.6186, -0.4249, -0.2005, 0, 0.1532, 0.0879, -0.0008};
mm = 1e-3;
last = #x[] - 1;

For k In {0:last}
    Point(100 + k) = {mm * x[k], 0, 0};
    Point(200 + k) = {mm * x[k], mm * height[k], 0};
    Line(100 + k) = {100 + k, 200 + k};
EndFor
For k In {0:last - 1}
    third = (x[k + 1] - x[k]) / 3;
    Point(300 + k) = {mm * (x[k] + third), mm * (height[k] + third * slope[k]), 0};
    Point(400 + k) = {mm * (x[k + 1] - third), mm * (height[k + 1] - third * slope[k + 1]), 0};
    Line(200 + k) = {100 + k, 101 + k};
    Bezier(300 + k) = {200 + k, 300 + k, 400 + k, 201 + k};
    Curve Loop(1 + k) = {200 + k, 101 + k, -(300 + k), -(100 + k)};
    Plane Surface(1 + k) = {1 + k};
EndFor
Transfinite Curve{100:100 + last} = across + 1;
Transfinite Curve{200:199 + last, 300:299 + last} = along + 1;
Transfinite Surface{1:last};
Recombine Surface{1:last};

Physical Curve("inlet") = {100};
Physical Curve("outlet") = {100 + last};
Physical Curve("axis") = {200:199 + last};
Physical Curve("wall") = {300:299 + last};
Physical Surface("fluid") = {1:last};
