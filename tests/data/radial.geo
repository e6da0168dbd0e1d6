// Two radial rows about (0.3, -0.2), of 9 and 12 lens-shaped blades. The periodic sides cut each blade in two.
blades[] = {9, 12}; names[] = Str("stator", "rotor");
For k In {0:1}
  For side In {0:1}
    p = 100 * k + 10 * side + 1;
    For j In {0:4}
      r = 1 + 0.8 * k + 0.2 * j; a = 2.8 - 0.06 * k * j + side * 2 * Pi / blades[k] + (j == 2) * (0.03 - 0.06 * side);
      Point(p + j) = {0.3 + r * Cos(a), -0.2 + r * Sin(a), 0};
    EndFor
    Line(p) = {p, p + 1}; Bezier(p + 1) = {p + 1, p + 2, p + 3}; Line(p + 2) = {p + 3, p + 4};
    Transfinite Curve{p, p + 2} = 2; Transfinite Curve{p + 1} = 3;
  EndFor
  p = 100 * k + 1;
  Point(p + 20) = {0.3, -0.2, 0};
  Circle(p + 20) = {p, p + 20, p + 10}; Circle(p + 21) = {p + 4, p + 20, p + 14}; Transfinite Curve{p + 20, p + 21} = 4;
  Curve Loop(p) = {p, p + 1, p + 2, p + 21, -(p + 12), -(p + 11), -(p + 10), -(p + 20)}; Plane Surface(p) = {p};
  Transfinite Surface{p} = {p, p + 4, p + 14, p + 10}; Recombine Surface{p};
  name = Str(names[k]);
  Physical Surface(Str(name)) = {p};
  Physical Curve(Str(name)) = {p + 1, p + 11};
  Physical Curve(StrCat(name, "_lower")) = {p, p + 2};
  Physical Curve(StrCat(name, "_upper")) = {p + 10, p + 12};
  Physical Curve(StrChoice(k == 0, "inlet", "rotor_entry")) = {p + 20};
  Physical Curve(StrChoice(k == 1, "outlet", "stator_exit")) = {p + 21};
EndFor
