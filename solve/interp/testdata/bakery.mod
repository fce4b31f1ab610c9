set GOODS;
param profit {GOODS};
param uses {GOODS};    # kg of flour
param demand {GOODS};
param flour;           # kg in store

var Bake {g in GOODS} >= 0, <= demand[g];
maximize Profit: sum {g in GOODS} profit[g] * Bake[g];
subject to Flour: sum {g in GOODS} uses[g] * Bake[g] <= flour;
