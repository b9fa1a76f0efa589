// Two parallelepipeds of 2 x 2 x 1 cells, whose corners run in opposite senses.
Point(1) = {0, 0, 0};     Point(2) = {1, 0.25, 0};   Point(5) = {2, 0.5, 0};
Point(4) = {0.5, 1, 0};   Point(3) = {1.5, 1.25, 0}; Point(6) = {2.5, 1.5, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {2, 5}; Line(6) = {5, 6}; Line(7) = {6, 3};
Curve Loop(1) = {-3, -2, -1, -4}; Plane Surface(1) = {1};
Curve Loop(2) = {6, 7, -2, 5};    Plane Surface(2) = {2};
Transfinite Curve{1:7} = 3;
Transfinite Surface{1, 2};
Recombine Surface{1, 2};
Extrude{0.125, 0.25, 0.75}{Surface{1, 2}; Layers{1}; Recombine;}
