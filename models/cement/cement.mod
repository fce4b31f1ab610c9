# Production and distribution of cement, with part of the transport contracted out.
# F. Hajisoltani, M. Seifbarghy and D. Pishva, International Journal of Industrial
# Engineering & Production Research 34(1), 2023. Numbers in parentheses are the
# paper's equations, and the defaults are those of its Table 3.

set PRODUCTS;   # I
set GROUPS;     # J
set LINES;      # L
set FACTORIES;  # P
set CENTRES;    # W
param periods integer >= 1;
set PERIODS := 1..periods;
set LINES_AT {FACTORIES} within LINES;
set PRODUCTS_IN {GROUPS} within PRODUCTS;
set DEFAULT_GROUPS {LINES} within GROUPS;

param demand {PRODUCTS, CENTRES, PERIODS} >= 0;        # d, kg
param holding_cost {PRODUCTS, CENTRES, PERIODS} >= 0;  # CI, $ a kg
param unit_time {PRODUCTS, LINES} > 0;                 # a, hours a kg
param product_setup_time {PRODUCTS, LINES} >= 0;       # ts, hours
param group_setup_time {GROUPS, LINES} >= 0;           # TS, hours
param unit_cost {PRODUCTS, LINES} >= 0;                # CP, $ a kg
param product_setup_cost {PRODUCTS, LINES} >= 0;       # CL, $
param group_setup_cost {GROUPS, LINES} >= 0;           # CH, $
param price {PRODUCTS, LINES} >= 0;                    # R, $ a kg
param distance {FACTORIES, CENTRES} >= 0;              # Dis, km

param beta >= 0, <= 1, default 0.5;           # the contractor's least share of the trucks
param line_hours >= 0, default 24;            # P, hours a period
param default_groups_only binary, default 0;  # 1 holds each line to its DEFAULT_GROUPS

param own_capacity > 0, default 18000;         # V, kg
param contractor_capacity > 0, default 18000;  # V, kg
param own_cost >= 0, default 120;              # CTP, $ a km
param contractor_cost >= 0, default 170;       # CTC, $ a km
param making_emission >= 0, default 0.9;       # EP, kg a kg
param own_emission >= 0, default 0.948;        # EVP, kg a km
# EVC, kg a km: 42.16 g for each tonne of capacity, cut to whole grams as in Table 7.
param contractor_emission >= 0, default floor(42.16 * contractor_capacity / 1000) / 1000;

# M of (4): no more than is still wanted, and no more than the line has time for.
param most_made {i in PRODUCTS, l in LINES, t in PERIODS} := min(
    sum {w in CENTRES, k in t..periods} demand[i,w,k],
    max(0, line_hours - product_setup_time[i,l]
        - sum {j in GROUPS: i in PRODUCTS_IN[j]} group_setup_time[j,l]) / unit_time[i,l]);

var Make {PRODUCTS, LINES, PERIODS} >= 0;                  # x
var Ship {PRODUCTS, FACTORIES, CENTRES, PERIODS} >= 0;     # y
var Stock {PRODUCTS, CENTRES, PERIODS} >= 0;               # I
var OwnTrucks {FACTORIES, CENTRES, PERIODS} integer >= 0;  # NP
var ContractorTrucks {FACTORIES, CENTRES, PERIODS} integer >= 0;  # NC
var ProductSetup {PRODUCTS, LINES, PERIODS} binary;  # z
var GroupSetup {GROUPS, LINES, PERIODS} binary;      # u

var Margin = sum {i in PRODUCTS, l in LINES, t in PERIODS} (price[i,l] - unit_cost[i,l]) * Make[i,l,t];
var SetupCost =
    sum {i in PRODUCTS, l in LINES, t in PERIODS} product_setup_cost[i,l] * ProductSetup[i,l,t]
    + sum {j in GROUPS, l in LINES, t in PERIODS} group_setup_cost[j,l] * GroupSetup[j,l,t];
var HoldingCost = sum {i in PRODUCTS, w in CENTRES, t in PERIODS} holding_cost[i,w,t] * Stock[i,w,t];
var OwnKm = sum {p in FACTORIES, w in CENTRES, t in PERIODS} distance[p,w] * OwnTrucks[p,w,t];
var ContractorKm = sum {p in FACTORIES, w in CENTRES, t in PERIODS} distance[p,w] * ContractorTrucks[p,w,t];

maximize Profit:  # (1)
    Margin - SetupCost - HoldingCost - own_cost * OwnKm - contractor_cost * ContractorKm;
minimize Emissions:  # (2)
    making_emission * sum {i in PRODUCTS, l in LINES, t in PERIODS} Make[i,l,t]
    + own_emission * OwnKm + contractor_emission * ContractorKm;

subject to LineTime {l in LINES, t in PERIODS}:  # (3)
    sum {i in PRODUCTS} (unit_time[i,l] * Make[i,l,t] + product_setup_time[i,l] * ProductSetup[i,l,t])
    + sum {j in GROUPS} group_setup_time[j,l] * GroupSetup[j,l,t] <= line_hours;
subject to NeedsProductSetup {i in PRODUCTS, l in LINES, t in PERIODS}:  # (4)
    Make[i,l,t] <= most_made[i,l,t] * ProductSetup[i,l,t];
subject to NeedsGroupSetup {j in GROUPS, i in PRODUCTS_IN[j], l in LINES, t in PERIODS}:  # (5), product by product
    ProductSetup[i,l,t] <= GroupSetup[j,l,t];
subject to ShipAll {i in PRODUCTS, p in FACTORIES, t in PERIODS}:  # (6)
    sum {w in CENTRES} Ship[i,p,w,t] = sum {l in LINES_AT[p]} Make[i,l,t];
subject to TruckLoads {p in FACTORIES, w in CENTRES, t in PERIODS}:  # (7)
    sum {i in PRODUCTS} Ship[i,p,w,t]
    <= own_capacity * OwnTrucks[p,w,t] + contractor_capacity * ContractorTrucks[p,w,t];
subject to StockBalance {i in PRODUCTS, w in CENTRES, t in PERIODS}:  # (8)
    (if t > 1 then Stock[i,w,t-1]) + sum {p in FACTORIES} Ship[i,p,w,t] = demand[i,w,t] + Stock[i,w,t];
subject to Outsourcing {p in FACTORIES, w in CENTRES, t in PERIODS}:  # (9)
    ContractorTrucks[p,w,t] >= beta * (ContractorTrucks[p,w,t] + OwnTrucks[p,w,t]);
subject to NoClosingStock {i in PRODUCTS, w in CENTRES}:  # section 4.4
    Stock[i,w,periods] = 0;
subject to DefaultGroups {l in LINES, j in GROUPS diff DEFAULT_GROUPS[l], t in PERIODS: default_groups_only = 1}:
    GroupSetup[j,l,t] = 0;

# The rest is not in the paper, and cuts off no plan. It counts the trucks sent to
# each centre so far, which lets the solver round the totals up and branch on them.
param least_trucks {w in CENTRES, t in PERIODS} :=
    ceil(round(sum {i in PRODUCTS, k in 1..t} demand[i,w,k] / max(own_capacity, contractor_capacity), 9));

var TrucksToDate {w in CENTRES, t in PERIODS} integer >= least_trucks[w,t];
var ContractorToDate {w in CENTRES, t in PERIODS} integer >= ceil(round(beta * least_trucks[w,t], 9));

subject to CountTrucks {w in CENTRES, t in PERIODS}:
    TrucksToDate[w,t] = sum {p in FACTORIES, k in 1..t} (OwnTrucks[p,w,k] + ContractorTrucks[p,w,k]);
subject to CountContractor {w in CENTRES, t in PERIODS}:
    ContractorToDate[w,t] = sum {p in FACTORIES, k in 1..t} ContractorTrucks[p,w,k];
