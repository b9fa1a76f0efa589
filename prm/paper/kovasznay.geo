// Delaunay triangles of size h on the domain of the Kovasznay flow.
// h = 0.5, 0.25, 0.118, 0.0585 and 0.029 give 40, 184, 802, 3176 and 12740 cells.
DefineConstant[ h = 0.118 ];

Point(1) = {-0.5, 0, 0, h};
Point(2) = { 1.5, 0, 0, h};
Point(3) = { 1.5, 2, 0, h};
Point(4) = {-0.5, 2, 0, h};
For side In {1:4}
  Line(side) = {side, side % 4 + 1};
EndFor
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

Physical Curve("outflow") = {2};
Physical Curve("inflow and sides") = {1, 3, 4};
Physical Surface("fluid") = {1};

Mesh.Algorithm = 5; // Delaunay
