g3 1 1 0	# minimize one variable, whose name in control.col holds control characters
 1 0 1 0 0
 0 0
 0 0
 0 0 0
 0 0 0 1
 0 0 0 0 0
 0 1
 0 0
 0 0 0 0 0
O0 0
n0
b
0 1 2
k0
G0 1
0 1
