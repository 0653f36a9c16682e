NAME
OBJSENSE MAX
ROWS
 N obj
 L off
 G both
COLUMNS
 x obj 1 off 1
 y obj 2
 r obj 1
 s obj 1
 n obj 1 both 1
 z obj 0
 b obj 0
 c obj 0
 d obj 0
RHS
 rhs off 2 both 3
BOUNDS
 UP bnd x 9
 UP bnd y 4
 SC bnd s 5
 LO bnd s 2
 UI bnd n 7
 UP bnd z 3
 BV bnd b
 BV bnd c
 BV bnd d
SOS
 S2 set
    s 30
    x 10
    y 20
INDICATORS
 IF off b 0
 FF both b 1
GENCONS
 MIN low
    r
    x
    y
    3
 AND and
    d
    b
    c
 PWL line
    z y
    0 0
    1 2
    1 3
    2 4
PWLOBJ
    z 0 0
    z 2 -1
ENDATA
