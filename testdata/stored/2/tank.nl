g3 1 1 0	# problem tank
 3 2 1 1 0 	# vars, constraints, objectives, ranges, eqns
 1 1 0 0 0 0	# nonlinear constrs, objs; ccons: lin, nonlin, nd, nzlb
 0 0	# network constraints: nonlinear, linear
 2 2 2 	# nonlinear vars in constraints, objectives, both
 0 0 0 1	# linear network variables; functions; arith, flags
 1 0 1 0 0 	# discrete variables: binary, integer, nonlinear (b,c,o)
 4 3 	# nonzeros in Jacobian, obj. gradient
 0 0	# max name lengths: constraints, variables
 1 0 0 1 0	# common exprs: b,c,o,c1,o1
V3 0 0
o2
n3.14
o5
v0
n2
V4 1 1
1 0.1
v3
C0
o2
v4
v1
C1
n0
O0 0
o0
o54
3
v3
o39
v1
o35
o23
n1.5
v0
n1
n0
n2.0
x1
0 2
r
0 10 40
1 5
b
0 0.5 4
0 1 6
0 0 1
k2
1
3
J0 2
0 0
1 0
J1 2
1 1
2 1
G0 3
0 0
1 0.1
2 -0.3
