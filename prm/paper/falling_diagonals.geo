// The unit square as 8 x 8 squares, each cut from upper left to lower right.
Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {1, 1, 0};
Point(4) = {0, 1, 0};
For side In {1:4}
  Line(side) = {side, side % 4 + 1};
EndFor
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};

Transfinite Curve{1:4} = 9;
Transfinite Surface{1} Left;

Physical Curve("bottom") = {1};
Physical Curve("left") = {4};
Physical Curve("right and top") = {2, 3};
Physical Surface("fluid") = {1};
