Maximize
 obj: 3 n + 0.1 y - z + 2 open + 5 constant
Subject To
 cap: n + 3 open <= 7.5
 band: y - z >= -1
 band_upper: y - z <= 4
 z_bound: 3 z <= 1
Bounds
 y free
 z >= -2
 constant = 1
Generals
 n
Binaries
 open
End
