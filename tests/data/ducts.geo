// One passage each of two rows without blades: front, of pitch 1.2, and behind it rear, of pitch 0.8,
// whose mesh lies three pitches up. The first has quadrilaterals and the second triangles.
Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {1, 2.4, 0};
Point(4) = {2, 2.4, 0};
Line(1) = {1, 2};
Line(2) = {3, 4};
Transfinite Curve{1, 2} = 2;
front[] = Extrude{0, 1.2, 0}{Curve{1}; Layers{4}; Recombine;};
rear[] = Extrude{0, 0.8, 0}{Curve{2}; Layers{3};};

Physical Surface("front") = {front[1]};
Physical Curve("inlet") = {Abs(front[3])};
Physical Curve("front_exit") = {front[2]};
Physical Curve("front_lower") = {1};
Physical Curve("front_upper") = {front[0]};
Physical Surface("rear") = {rear[1]};
Physical Curve("rear_entry") = {Abs(rear[3])};
Physical Curve("outlet") = {rear[2]};
Physical Curve("rear_lower") = {2};
Physical Curve("rear_upper") = {rear[0]};
