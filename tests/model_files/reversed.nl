g3 1 1 0	# minimize x between 3 and -3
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
0 3 -3
G0 1
0 1
