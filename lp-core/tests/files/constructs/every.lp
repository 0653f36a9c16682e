Maximize
 obj: x + 2 y + r + s + n + __pwl(z)
Subject To
 off: b = 0 -> x <= 2
 both: b = 1 <-> n >= 3
Bounds
 x <= 9
 y <= 4
 2 <= s <= 5
 n <= 7
 z <= 3
Generals
 n
Binaries
 b c d
Semi-continuous
 s
SOS
 set: S2 :: s:30 x:10 y:20
General Constraints
 low: r = MIN ( x , y , 3 )
 and: d = AND ( b , c )
 line: y = PWL ( z ) : (0, 0) (1, 2) (1, 3) (2, 4)
PWLObj
 z: (0, 0) (2, -1)
End
