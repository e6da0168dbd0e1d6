// One or two whole rings about (0.3, -0.2), each with nodes of its own: from radius 1 to 2, and from 2 + gap to 3. Ring k has
// 4 nt_k faces round it. A depth extrudes them along z, between the two "ends". `growth` thins the cells towards radius 2.
DefineConstant[ rings = 1, nt1 = 4, nt2 = 7, nr = 3, gap = 0, growth = 1, depth = 0, simplices = 0 ];
Geometry.AutoCoherence = 0;
nt[] = {nt1, nt2}; radii[] = {1, 2, 2 + gap, 3};
names[] = Str("inner", "hole", "rim", "outer");
ends[] = {};
Point(1) = {0.3, -0.2, 0};
For k In {0:rings - 1}
  For j In {2 * k:2 * k + 1}
    For i In {0:3}
      Point(10 + 10 * j + i) = {0.3 + radii[j] * Cos(i * Pi / 2 + 0.1 * k), -0.2 + radii[j] * Sin(i * Pi / 2 + 0.1 * k), 0};
    EndFor
    For i In {0:3}
      Circle(10 + 10 * j + i) = {10 + 10 * j + i, 1, 10 + 10 * j + (i + 1) % 4};
      Transfinite Curve{10 + 10 * j + i} = nt[k] + 1;
    EndFor
  EndFor
  a = 10 + 20 * k; s = 100 + 10 * k;
  For i In {0:3}
    Line(s + i) = {a + i, a + 10 + i};
    Transfinite Curve{s + i} = nr + 1 Using Progression (k ? growth : 1 / growth);
  EndFor
  For i In {0:3}
    Curve Loop(s + i) = {s + i, a + 10 + i, -(s + (i + 1) % 4), -(a + i)};
    Plane Surface(s + i) = {s + i}; Transfinite Surface{s + i};
    If (!simplices)
      Recombine Surface{s + i};
    EndIf
  EndFor
EndFor
Geometry.AutoCoherence = 1;
For k In {0:rings - 1}
  a = 10 + 20 * k; s = 100 + 10 * k;
  low = Str(names[2 * k]); high = Str(names[k == rings - 1 ? 3 : 1]);
  If (depth)
    e[] = Extrude {0, 0, depth} { Surface{s:s + 3}; Layers{1}; Recombine; };
    Physical Volume(Sprintf("ring%g", k + 1)) = {e[1], e[7], e[13], e[19]};
    Physical Surface(Str(low)) = {e[5], e[11], e[17], e[23]};
    Physical Surface(Str(high)) = {e[3], e[9], e[15], e[21]};
    ends[] += {s, s + 1, s + 2, s + 3, e[0], e[6], e[12], e[18]};
  Else
    Physical Surface(Sprintf("ring%g", k + 1)) = {s:s + 3};
    Physical Curve(Str(low)) = {a:a + 3};
    Physical Curve(Str(high)) = {a + 10:a + 13};
  EndIf
EndFor
If (depth)
  Physical Surface("ends") = {ends[]};
EndIf
