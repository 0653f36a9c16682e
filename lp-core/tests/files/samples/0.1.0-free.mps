NAME          model     FREE
OBJSENSE
    MAX
ROWS
 N  obj
 L  capacity[1]
 G  band
 L  z_bound
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    n         obj       3
    n         capacity[1] 1
    MARKER    'MARKER'                 'INTEND'
    y         obj       0.1
    y         band      1
    z         obj       -1
    z         band      -1
    z         z_bound   3
    MARKER    'MARKER'                 'INTORG'
    open      obj       2
    open      capacity[1] 3
    MARKER    'MARKER'                 'INTEND'
    constant  obj       5
RHS
    RHS       capacity[1] 7.5
    RHS       band      -1
    RHS       z_bound   1
RANGES
    RNG       band      5
BOUNDS
 PL BND       n
 FR BND       y
 LO BND       z         -2
 UP BND       open      1
 FX BND       constant  1
ENDATA
