// One or two sectors of a ring in 2D about (0.3, -0.2), one outside the other, from radius 1 on.
// Sector k has the angle 2 pi / blades_k, and the first straddles the angle pi.
DefineConstant[ rows = 1, blades1 = 9, blades2 = 12, nr = 2, nt1 = 4, nt2 = 3, depth = 0.4 ];
blades[] = {blades1, blades2}; nt[] = {nt1, nt2};
names[] = Str("stator", "rotor");
For k In {0:rows - 1}
  p = newp; l = newl; a = 2.9 + 0.3 * k;
  For j In {0:1}
    Point(p + j) = {0.3 + (1 + (k + j) * depth) * Cos(a), -0.2 + (1 + (k + j) * depth) * Sin(a), 0};
  EndFor
  Line(l) = {p, p + 1}; Transfinite Curve{l} = nr + 1;
  e[] = Extrude {{0, 0, 1}, {0.3, -0.2, 0}, 2 * Pi / blades[k]} { Curve{l}; Layers{nt[k]}; Recombine; };
  name = Str(names[k + 2 - rows]);
  Physical Surface(Str(name)) = {e[1]};
  Physical Curve(StrCat(name, "_lower")) = {l};
  Physical Curve(StrCat(name, "_upper")) = {e[0]};
  Physical Curve(StrChoice(k == 0, "inner", "rotor_entry")) = {Abs(e[3])};
  Physical Curve(StrChoice(k == rows - 1, "outer", "stator_exit")) = {Abs(e[2])};
EndFor
