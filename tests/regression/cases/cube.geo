// Unstructured tetrahedra of size h in the unit cube.
DefineConstant[ h = 0.25 ];

SetFactory("OpenCASCADE");
Box(1) = {0, 0, 0, 1, 1, 1};
MeshSize{PointsOf{Volume{1};}} = h;

Physical Surface("right") = {2};
Physical Volume("fluid") = {1};
