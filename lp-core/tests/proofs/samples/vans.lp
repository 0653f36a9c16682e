\ The model of 0.1.0-vans.vipr.
Minimize
 cost: 5 vans + 8 trucks + 3.5 hired + 10
Subject To
 loads: 4 vans + 7 trucks + 2 hired >= 30.5
 drivers: 2 <= vans + trucks <= 6
 garage: 2 trucks - vans <= 4
Bounds
 hired <= 3
Generals
 vans trucks
End
