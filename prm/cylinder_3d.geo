// A cylinder across a square duct, in structured hexahedra: a ring of four blocks within eight others.
DefineConstant[ n = 3 ];

xs[] = {0, 0.4, 0.6, 2.5};
ys[] = {0, 0.1, 0.3, 0.41};
along[] = {n, n, 2 * n};
growth[] = {0.6, 1, 1.6};
across[] = {n - 1, n, n - 1};

For j In {0:3}
  For i In {0:3}
    Point(1 + i + 4 * j) = {xs[i], ys[j], 0};
  EndFor
EndFor
For j In {0:3}
  For i In {0:2}
    Line(101 + i + 4 * j) = {1 + i + 4 * j, 2 + i + 4 * j};
    Transfinite Curve{101 + i + 4 * j} = along[i] + 1 Using Progression growth[i];
    Line(201 + j + 4 * i) = {1 + j + 4 * i, 5 + j + 4 * i};
    Transfinite Curve{201 + j + 4 * i} = across[i] + 1;
  EndFor
EndFor
For j In {0:2}
  For i In {0:2}
    If (i != 1 || j != 1)
      first = 1 + i + 4 * j;
      Curve Loop(first) = {100 + first, 201 + first, -104 - first, -200 - first};
      Plane Surface(first) = {first};
    EndIf
  EndFor
EndFor

corners[] = {6, 7, 11, 10};
edges[] = {106, 207, -110, -206};
Point(20) = {0.5, 0.2, 0};
For i In {0:3}
  Point(21 + i) = {0.5 + 0.05 * Cos((i - 1.5) * Pi / 2), 0.2 + 0.05 * Sin((i - 1.5) * Pi / 2), 0};
  Line(31 + i) = {21 + i, corners[i]};
EndFor
For i In {0:3}
  Circle(21 + i) = {21 + i, 20, 21 + (i + 1) % 4};
  Curve Loop(21 + i) = {31 + i, edges[i], -31 - (i + 1) % 4, -21 - i};
  Plane Surface(21 + i) = {21 + i};
EndFor
Transfinite Curve{21:24} = n + 1;
Transfinite Curve{31:34} = n Using Progression 2;
Transfinite Surface{:};
Recombine Surface{:};

// The layers are thin at the walls, which the cylinder meets at a corner.
Extrude {0, 0, 0.41} { Surface{:}; Layers{{1, 1, n - 1, 1, 1}, {0.05, 0.2, 0.8, 0.95, 1}}; Recombine; }

e = 1e-3;
Physical Surface("inlet") = Surface In BoundingBox{-e, -e, -e, e, 1, 1};
Physical Surface("outlet") = Surface In BoundingBox{2.5 - e, -e, -e, 3, 1, 1};
Physical Surface("cylinder") = Surface In BoundingBox{0.45 - e, 0.15 - e, -e, 0.55 + e, 0.25 + e, 1};
Physical Volume("fluid") = Volume{:};
