// gmsh -2 flask.geo -format msh41
size = 0.08;
Point(1) = {0, 0, 0, size};
Point(2) = {-0.28, 0.96, 0, size};
Point(3) = {0, -1, 0, size};
Point(4) = {0.28, 0.96, 0, size};
Point(5) = {0.28, 1.5, 0, size};
Point(6) = {-0.28, 1.5, 0, size};
Circle(1) = {2, 1, 3};
Circle(2) = {3, 1, 4};
Line(3) = {4, 5};
Line(4) = {5, 6};
Line(5) = {6, 2};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};
Physical Curve("glass") = {1, 2, 3, 5};
Physical Curve("mouth") = {4};
Physical Surface("water") = {1};
