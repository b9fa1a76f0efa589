// A cylinder just below the axis of a channel. The cells have size h far from it.
DefineConstant[ h = 0.1, sides = 24 ];

Point(1) = {0,   0,    0, h / 2};
Point(2) = {2.2, 0,    0, h};
Point(3) = {2.2, 0.41, 0, h};
Point(4) = {0,   0.41, 0, h / 2};

centre = 0.2;
radius = 0.05;
Point(9) = {centre, centre, 0};
For i In {0:3}
  Point(5 + i) = {centre + radius * Cos(i * Pi / 2), centre + radius * Sin(i * Pi / 2), 0};
EndFor

For i In {1:4}
  Line(i) = {i, i % 4 + 1};
  Circle(4 + i) = {4 + i, 9, 5 + i % 4};
EndFor
Transfinite Curve{5:8} = sides / 4 + 1;
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:8};
Plane Surface(1) = {1, 2};

Physical Curve("inlet") = {4};
Physical Curve("outlet") = {2};
Physical Curve("walls") = {1, 3};
Physical Curve("cylinder") = {5:8};
Physical Surface("fluid") = {1};
