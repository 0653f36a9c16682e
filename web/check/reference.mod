# The page's model in GNU MathProg, so that GLPK can say what the page should show.
param capacity; param power; param panels; param grid; param price;
set T := 0..23;
param load{T};
param sun{T} default 0;
param tariff{t in T} := if t < 6 then 14 else if 17 <= t and t < 22 then price else 26;

var buy{T} >= 0, <= grid;
var sell{T} >= 0, <= grid;
var charge{T} >= 0, <= power;
var draw{T} >= 0, <= power;
var start >= 0;

minimize cents: sum{t in T} (tariff[t] * buy[t] - 6 * sell[t]);
s.t. solar{t in T}: -load[t] <= charge[t] + sell[t] - draw[t] - buy[t] <= panels * sun[t] - load[t];
s.t. level{t in T}: 0 <= start + sum{k in 0..t} (0.9 * charge[k] - draw[k]) <= capacity;
s.t. cycle: sum{t in T} (0.9 * charge[t] - draw[t]) = 0;
solve;
printf "cents %.9f\n", cents;

data;
param load := 0 0.5  1 0.4  2 0.4  3 0.4  4 0.4  5 0.6  6 1.2  7 2.2  8 1.8  9 1.0  10 0.8  11 0.9
    12 1.3  13 1.0  14 0.8  15 0.9  16 1.4  17 2.6  18 3.8  19 4.2  20 3.0  21 1.9  22 1.1  23 0.7;
param sun := 6 0.05  7 0.15  8 0.35  9 0.55  10 0.75  11 0.9
    12 0.95  13 0.9  14 0.75  15 0.55  16 0.35  17 0.15  18 0.05;
