# A first nonlinear model: order quantities for goods that share a store.
# It is convex, so the answer is proven optimal.
#   amlet solve reorder.mod
#   amlet sweep reorder.mod --one-at-a-time --vary space=-20%,+20% --vary demand=-20%,+20%

set GOODS;
param demand {GOODS} > 0;   # units a year
param setup {GOODS} > 0;    # $ an order
param holding {GOODS} > 0;  # $ a unit and year
param volume {GOODS} > 0;   # cubic metres a unit
param space > 0;            # cubic metres

var Order {GOODS} >= 1;

minimize Cost: sum {g in GOODS} (setup[g] * demand[g] / Order[g] + holding[g] * Order[g] / 2);

subject to Store: sum {g in GOODS} volume[g] * Order[g] <= space;

data;
param space := 60;
param: GOODS: demand setup holding volume :=
  flour         4000    50     2     0.05
  sugar         2500    40     3     0.04
  oil            900    80     5     0.2;
end;
