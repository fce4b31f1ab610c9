# Production and pricing over a finite horizon, with green investment plans,
# inflation and carbon trading.
# T. K. Datta, S. Datta and A. Goswami, Operations Research and Decisions, 2024.
# Names are the paper's, and numbers in parentheses are its equations.

option global 1;
option gap 1e-7;  # rival plans differ by less than $1 in $168,000

param years integer >= 1;  # the years for which there are data
param H > 0, <= years;     # horizon, years
set YEARS := 1..ceil(H);   # the last may be a part of a year

param P > 0;      # production rate, units a year
param alpha > 0;  # demand at a price of 0, units a year
param beta > 0;   # demand lost for each $ of price
param x;          # inflation rate
param y;          # discount rate
param R := x - y;

param C1 >= 0;  # $ a setup
param C2 >= 0;  # $ a unit made
param C3 >= 0;  # $ a unit and year in stock
param C4 >= 0;  # carbon price, $ a tonne

param e1 >= 0;                          # tonnes a setup
param e2 >= 0;                          # tonnes a year of machining
param e3 >= 0;                          # tonnes a unit made
param e4 >= 0;                          # tonnes a unit and year in stock
param Q {1..years} >= 0;                # carbon quota, tonnes
param emission_factor >= 0, default 1;  # scales e1 to e4
param quota_factor >= 0, default 1;     # scales Q; 0 makes the carbon price a tax

# Green plans for each source of emissions. Plan 0 is to do nothing.
set SETUP_PLANS;
set MAKING_PLANS;
set STORAGE_PLANS;
param Imax >= 0;             # budget, $
param U {SETUP_PLANS} >= 0;  # investments, $
param V {MAKING_PLANS} >= 0;
param W {STORAGE_PLANS} >= 0;
param f {SETUP_PLANS} >= 0, <= 1;  # shares by which e1, e2, e3 and e4 fall
param g {MAKING_PLANS} >= 0, <= 1;
param h {MAKING_PLANS} >= 0, <= 1;
param l {STORAGE_PLANS} >= 0, <= 1;
param Cmu {1..years, SETUP_PLANS} >= 0;  # maintenance, $ a year
param Cmv {1..years, MAKING_PLANS} >= 0;
param Cmw {1..years, STORAGE_PLANS} >= 0;

param most_cycles integer >= 1, default 30;

var n integer >= 1, <= most_cycles;                    # cycles
var s >= max(0, (alpha - P) / beta), <= alpha / beta;  # price; demand lies in [0, P]
var SetupPlan {SETUP_PLANS} binary;
var MakingPlan {MAKING_PLANS} binary;
var StoragePlan {STORAGE_PLANS} binary;

var u = sum {k in SETUP_PLANS} k * SetupPlan[k];
var v = sum {k in MAKING_PLANS} k * MakingPlan[k];
var w = sum {k in STORAGE_PLANS} k * StoragePlan[k];

var D = alpha - beta * s;  # demand rate
var T = H / n;             # length of a cycle
var tau = T * D / P;       # production time in a cycle

var EH = emission_factor * (  # (1)
    (1 - sum {k in SETUP_PLANS} f[k] * SetupPlan[k]) * e1 * n
    + (1 - sum {k in MAKING_PLANS} g[k] * MakingPlan[k]) * e2 * D * H / P
    + (1 - sum {k in MAKING_PLANS} h[k] * MakingPlan[k]) * e3 * D * H
    + (1 - sum {k in STORAGE_PLANS} l[k] * StoragePlan[k]) * e4 * (P - D) * D * H * T / (2 * P));
var EA = EH / H;  # (2)

# Present values. As printed, (4) to (6) and (9) are 0/0 where R or y is 0. With
# exprel(z) = (e^z - 1) / z and exprel2(z) = 2 (e^z - 1 - z) / z^2 they hold there too.
var Span = H * exprel(R * H) / exprel(R * T);  # T (e^RH - 1) / (e^RT - 1)

var CG =  # (3)
    sum {k in SETUP_PLANS} U[k] * SetupPlan[k]
    + sum {k in MAKING_PLANS} V[k] * MakingPlan[k]
    + sum {k in STORAGE_PLANS} W[k] * StoragePlan[k];
var CS = C1 * Span * n / H;                # (4)
var CP = C2 * Span * D * exprel(R * tau);  # (5)
var CH = C3 * Span * D * (T * exprel2(R * T) - tau * exprel2(R * tau)) / 2;  # (6)

param maintenance_factor {i in YEARS} :=  # the three branches of (7)
    if i <= H then exp(-(i - 1) * R) else if H > 1 then (H - floor(H)) * exp(-H * R) else H;
var CM = sum {i in YEARS} maintenance_factor[i] * (  # (7)
    sum {k in SETUP_PLANS} Cmu[i,k] * SetupPlan[k]
    + sum {k in MAKING_PLANS} Cmv[i,k] * MakingPlan[k]
    + sum {k in STORAGE_PLANS} Cmw[i,k] * StoragePlan[k]);

# Carbon is traded at the end of each year, or at H. This gives all three branches of (8).
param year_end {i in YEARS} := min(i, H);
var CE = C4 * sum {i in YEARS}  # (8)
    ((year_end[i] - (i - 1)) * EA - quota_factor * Q[i]) * exp(-y * year_end[i]);

var RG = s * D * H * exprel(-y * H);  # (9)

maximize Profit: RG - (CG + CS + CP + CH + CM + CE);  # (10)
minimize Emissions: EH;

subject to Budget: CG <= Imax;  # (11)
subject to OneSetupPlan: sum {k in SETUP_PLANS} SetupPlan[k] = 1;
subject to OneMakingPlan: sum {k in MAKING_PLANS} MakingPlan[k] = 1;
subject to OneStoragePlan: sum {k in STORAGE_PLANS} StoragePlan[k] = 1;
