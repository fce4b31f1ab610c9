# Cost against carbon: how should freight be split among road, rail and barge?
#   amlet solve shipping.mod --method pareto -o front.svg
#   amlet solve shipping.mod --method fuzzy
#   amlet solve shipping.mod -e 'solve lexicographic (Cost reltol 0.05, Carbon);'

set TOWNS;
set MODES;
param demand {TOWNS} >= 0;    # tonnes
param capacity {MODES} >= 0;  # tonnes
param cost {TOWNS, MODES};    # $ a tonne
param carbon {TOWNS, MODES};  # kg a tonne

var Send {TOWNS, MODES} >= 0;

minimize Cost: sum {t in TOWNS, m in MODES} cost[t,m] * Send[t,m];
minimize Carbon: sum {t in TOWNS, m in MODES} carbon[t,m] * Send[t,m];

subject to Deliver {t in TOWNS}: sum {m in MODES} Send[t,m] = demand[t];
subject to Fleet {m in MODES}: sum {t in TOWNS} Send[t,m] <= capacity[m];

data;
param: TOWNS: demand := north 300  east 450  south 250;
param: MODES: capacity := road 1000  rail 400  barge 300;
param cost: road rail barge :=
  north       20   26    35
  east        32   35    41
  south       15   27    24;
param carbon: road rail barge :=
  north         18    6     9
  east          30    9    12
  south         12    5     4;
end;
