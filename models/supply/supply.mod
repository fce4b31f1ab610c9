# Tactical planning of a green supply chain: suppliers, one facility, customers.
# M. S. Al-Ashhab and E. A. Mlybari, International Journal of Engineering &
# Technology, 2018. Numbers in parentheses are the paper's equations.

option gap 1e-4;  # the best plan comes at once, but proving its last digits takes very long

set SUPPLIERS;
set CUSTOMERS;
set PRODUCTS;
set TRUCKS;
param periods integer >= 1;
set PERIODS := 1..periods;

param demand {CUSTOMERS, PRODUCTS, PERIODS} >= 0;  # DEMAND, units
param price {PRODUCTS} >= 0;                       # P, $ a unit
param weight {PRODUCTS} > 0;                       # W, kg a unit
param hours {PRODUCTS} >= 0;                       # MH, hours a unit
param opening_stock {PRODUCTS} >= 0;               # IIf, units
param closing_stock {PRODUCTS} >= 0;               # FIf, units
param backorder_cost {PRODUCTS} >= 0;              # SCPU, $ a unit and period

param buy_batch > 0;           # Bs, kg
param make_batch > 0;          # Bf, units
param supplier_capacity >= 0;  # CAP, kg a period
param material_capacity >= 0;  # CAPM, kg a period
param hour_capacity >= 0;      # CAPH, hours a period
param store_capacity >= 0;     # CAPFS, kg

param fixed_cost >= 0;     # FC, $
param material_cost >= 0;  # MatCost, $ a kg
param hour_cost >= 0;      # Mc, $ an hour
param idle_cost >= 0;      # NUCC, $ an hour
param holding_cost >= 0;   # HC, $ a kg and period

param supplier_distance {SUPPLIERS} >= 0;  # Dsf, km
param customer_distance {CUSTOMERS} >= 0;  # Dfc, km
param truck_load {TRUCKS} > 0;             # CAPTM, kg
param truck_fuel {TRUCKS} >= 0;            # FC, gallons a km
param truck_co2 {TRUCKS} >= 0;             # GE, g a km
param truck_cost {TRUCKS} >= 0;            # TC, $ a km

# Quantities count batches.
var Buy {SUPPLIERS, PERIODS} integer >= 0;                  # Qsf
var Direct {CUSTOMERS, PRODUCTS, PERIODS} integer >= 0;     # Qfc: made and sent at once
var ToStore {PRODUCTS, PERIODS} integer >= 0;               # Iff: made and stored
var FromStore {CUSTOMERS, PRODUCTS, PERIODS} integer >= 0;  # Ifc
var Stock {PRODUCTS, PERIODS} integer >= 0;                 # Rf: at the end of the period
var TrucksIn {TRUCKS, SUPPLIERS, PERIODS} integer >= 0;     # Nmsf
var TrucksOut {TRUCKS, CUSTOMERS, PERIODS} integer >= 0;    # Nmfc

# The same flows in units, hours and km.
var Made {p in PRODUCTS, t in PERIODS} =
    make_batch * (sum {c in CUSTOMERS} Direct[c,p,t] + ToStore[p,t]);
var Delivered {c in CUSTOMERS, p in PRODUCTS, t in PERIODS} =
    make_batch * (Direct[c,p,t] + FromStore[c,p,t]);
var Worked {t in PERIODS} = sum {p in PRODUCTS} hours[p] * Made[p,t];
var Driven {m in TRUCKS} =
    sum {s in SUPPLIERS, t in PERIODS} supplier_distance[s] * TrucksIn[m,s,t]
    + sum {c in CUSTOMERS, t in PERIODS} customer_distance[c] * TrucksOut[m,c,t];

var Revenue =  # (1)
    sum {c in CUSTOMERS, p in PRODUCTS, t in PERIODS} price[p] * Delivered[c,p,t];
var MaterialCost =  # (6)
    material_cost * (sum {s in SUPPLIERS, t in PERIODS} buy_batch * Buy[s,t]
        + sum {p in PRODUCTS} weight[p] * (opening_stock[p] - closing_stock[p]));
var MakingCost =  # (7)
    hour_cost * (sum {t in PERIODS} Worked[t]
        + sum {p in PRODUCTS} hours[p] * (opening_stock[p] - closing_stock[p]));
var IdleCost =  # (8)
    idle_cost * sum {t in PERIODS} (hour_capacity - Worked[t]);
var BackorderCost =  # (9)
    sum {c in CUSTOMERS, p in PRODUCTS, t in PERIODS, k in 1..t}
    backorder_cost[p] * (demand[c,p,k] - Delivered[c,p,k]);
var TransportCost =  # (10)
    sum {m in TRUCKS} truck_cost[m] * Driven[m];
var HoldingCost =  # (11)
    holding_cost * sum {p in PRODUCTS} weight[p]
    * (opening_stock[p] + sum {t in 1..periods-1} make_batch * Stock[p,t]);
var TotalCost =  # (5) to (11)
    fixed_cost + MaterialCost + MakingCost + IdleCost + BackorderCost + TransportCost + HoldingCost;

maximize Profit: Revenue - TotalCost;
minimize Cost: TotalCost;
maximize Service:  # (2), over all customers
    (sum {c in CUSTOMERS, p in PRODUCTS, t in PERIODS} weight[p] * Delivered[c,p,t])
    / (sum {c in CUSTOMERS, p in PRODUCTS, t in PERIODS} weight[p] * demand[c,p,t]);
minimize CO2: sum {m in TRUCKS} truck_co2[m] * Driven[m];    # (4)
minimize Fuel: sum {m in TRUCKS} truck_fuel[m] * Driven[m];  # (3)

subject to MaterialBalance {t in PERIODS}:  # (12)
    sum {s in SUPPLIERS} buy_batch * Buy[s,t] = sum {p in PRODUCTS} weight[p] * Made[p,t];
subject to StockBalance {p in PRODUCTS, t in PERIODS}:  # (13), (14)
    (if t = 1 then opening_stock[p] else make_batch * Stock[p,t-1]) + make_batch * ToStore[p,t]
    = make_batch * (Stock[p,t] + sum {c in CUSTOMERS} FromStore[c,p,t]);
subject to ClosingStock {p in PRODUCTS}:  # (15)
    make_batch * Stock[p,periods] = closing_stock[p];
subject to NotEarly {c in CUSTOMERS, p in PRODUCTS, t in PERIODS}:  # (16)
    sum {k in 1..t} Delivered[c,p,k] <= sum {k in 1..t} demand[c,p,k];

subject to SupplierLimit {s in SUPPLIERS, t in PERIODS}:  # (17)
    buy_batch * Buy[s,t] <= supplier_capacity;
subject to MaterialLimit {t in PERIODS}:  # (18)
    sum {s in SUPPLIERS} buy_batch * Buy[s,t] <= material_capacity;
subject to HourLimit {t in PERIODS}:  # (19)
    Worked[t] <= hour_capacity;
subject to FullLoadsIn {s in SUPPLIERS, t in PERIODS}:  # (20)
    buy_batch * Buy[s,t] = sum {m in TRUCKS} truck_load[m] * TrucksIn[m,s,t];
subject to FullLoadsOut {c in CUSTOMERS, t in PERIODS}:  # (21)
    sum {p in PRODUCTS} weight[p] * Delivered[c,p,t] = sum {m in TRUCKS} truck_load[m] * TrucksOut[m,c,t];
subject to StoreLimit {t in PERIODS}:  # (22)
    sum {p in PRODUCTS} weight[p] * make_batch * Stock[p,t] <= store_capacity;
