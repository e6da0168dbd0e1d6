// One or two sectors of an annulus about x, one after the other, from radius 1 to `outer`.
// Sector k has the angle 2 pi / blades_k, and nx by nr_k by nt_k cells. `tilt` turns the whole about (0, 1, 1).
DefineConstant[ rows = 1, blades1 = 12, blades2 = 16, nx = 2, nr1 = 2, nr2 = 2, nt1 = 2, nt2 = 2,
                outer = 1.5, length = 0.5, start = 0.2, shift = 0.1, tilt = 0, simplices = 0, refine = 1 ];
blades[] = {blades1, blades2}; nr[] = {nr1, nr2}; nt[] = {nt1, nt2};
names[] = Str("stator", "rotor");
For k In {0:rows - 1}
  p = newp; l = newl; s = news + 4; a = start + k * shift;
  Point(p) = {k * length, Cos(a), Sin(a)};
  Point(p + 1) = {(k + 1) * length, Cos(a), Sin(a)};
  Point(p + 2) = {(k + 1) * length, outer * Cos(a), outer * Sin(a)};
  Point(p + 3) = {k * length, outer * Cos(a), outer * Sin(a)};
  If (tilt)
    Rotate {{0, 1, 1}, {0, 0, 0}, tilt} { Point{p:p + 3}; }
  EndIf
  For j In {0:3}
    Line(l + j) = {p + j, p + (j + 1) % 4};
  EndFor
  Curve Loop(s) = {l:l + 3}; Plane Surface(s) = {s};
  Transfinite Curve{l, l + 2} = refine * nx + 1; Transfinite Curve{l + 1, l + 3} = refine * nr[k] + 1;
  Transfinite Surface{s};
  If (simplices < 1)
    Recombine Surface{s};
  EndIf
  axis[] = {Cos(tilt), Sin(tilt) / Sqrt(2), -Sin(tilt) / Sqrt(2)};
  If (simplices < 2)
    e[] = Extrude {{axis[0], axis[1], axis[2]}, {0, 0, 0}, 2 * Pi / blades[k]} { Surface{s}; Layers{refine * nt[k]}; Recombine; };
  Else
    e[] = Extrude {{axis[0], axis[1], axis[2]}, {0, 0, 0}, 2 * Pi / blades[k]} { Surface{s}; Layers{refine * nt[k]}; };
  EndIf
  name = Str(names[k + 2 - rows]);
  Physical Volume(Str(name)) = {e[1]};
  Physical Surface(StrCat(name, "_lower")) = {s};
  Physical Surface(StrCat(name, "_upper")) = {e[0]};
  Physical Surface(StrCat(name, "_hub")) = {e[2]};
  Physical Surface(StrCat(name, "_shroud")) = {e[4]};
  Physical Surface(StrChoice(k == 0, "inlet", "rotor_entry")) = {e[5]};
  Physical Surface(StrChoice(k == rows - 1, "outlet", "stator_exit")) = {e[3]};
EndFor
