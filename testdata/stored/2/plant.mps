NAME          PLANT
OBJSENSE
    MAX
ROWS
 N  PROFIT
 L  HOURS
 G  ORDERS
 L  NOISE
COLUMNS
    M1        'MARKER'                 'INTORG'
    CHAIRS    PROFIT             7.5   HOURS              2.0
    CHAIRS    ORDERS             1.0
    TABLES    PROFIT            12.0   HOURS              5.0
    TABLES    ORDERS             1.0
    M2        'MARKER'                 'INTEND'
    OVERTIME  PROFIT            -1.1   HOURS             -1.0
RHS
    RHS       PROFIT             4.0   HOURS             21.0
    RHS       ORDERS             3.0   NOISE             40.0
RANGES
    RANGE     ORDERS             5.0
BOUNDS
 UP BOUND     CHAIRS             9.0
 UI BOUND     TABLES             4.0
 LO BOUND     OVERTIME           2.0
 SC BOUND     OVERTIME           6.0
QUADOBJ
    CHAIRS    CHAIRS            -1.0
    CHAIRS    TABLES            0.25
QCMATRIX      NOISE
    TABLES    TABLES             3.0
ENDATA
