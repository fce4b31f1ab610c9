# An economic production quantity for a decaying product, with investment in
# preservation and in green technology, shortages and emissions trading.
# H. Barman, M. Pervin and S. K. Roy, RAIRO Operations Research, 2022.
# Names are the paper's, and numbers in parentheses are its equations and sections.

param D0 > 0;              # potential demand, units a year
param alpha1 >= 0;         # demand won by greening
param alpha2 > 0;          # demand lost for each $ of price
param alpha3 >= 0;         # demand lost for each level of emergency
param omega >= 0;          # level of emergency, 0 to 5
param delta >= 0, <= 1;    # share of shortages that is back-ordered
param alpha4 > 1 + delta;  # production rate over demand rate
param lambda0 >= 0;        # decay rate without preservation
param psi >= 0;            # effect of spending on preservation

param pc >= 0;  # $ a unit made
param B >= 0;   # $ a setup
param h >= 0;   # $ a unit and year in stock
param dc >= 0;  # $ a unit decayed
param bc >= 0;  # $ a unit and year back-ordered
param lc >= 0;  # $ a sale lost

param eta >= 0;            # $ a year for full greening
param theta_m >= 0, <= 1;  # the most by which greening cuts emissions
param gamma >= 0;          # effect of spending on greening

param cfp >= 0;    # kg of CO2 a setup
param cvp >= 0;    # kg of CO2 a unit made
param cvh >= 0;    # kg of CO2 a unit and year in stock
param cvd >= 0;    # kg of CO2 a unit decayed
param sfp >= 0;    # kg of SO2 a setup
param svp >= 0;    # kg of SO2 a unit made
param rho_c >= 0;  # caps, kg
param rho_s >= 0;
param TXc >= 0;  # trading prices, $ a kg
param TXs >= 0;

param f1 > 0;   # units a year that a worker makes
param f2 > 0;   # units a year that a worker packs
param Ha >= 0;  # health allowance, $ a worker and kg of SO2 above the cap
param mc >= 0;  # masks and sanitizer, $ a worker

# The paper gives no bounds beyond (5.20).
param beta_max >= 0, default 50;
param T_min > 0, default 0.1;
param T_max >= T_min, default 10;
param D_min > 0, default 100;

var sp >= pc, <= (D0 + alpha1 - alpha3 * omega - D_min) / alpha2;  # price
var g >= 0, <= 1;            # greening level
var beta >= 0, <= beta_max;  # spending on preservation, $ a year
var T >= T_min, <= T_max;    # length of a cycle
var T3 >= 0, <= T_max;       # stock runs out
var T2 >= 0, <= T_max;       # production stops

var D = D0 + alpha1 * g - alpha2 * sp - alpha3 * omega;  # demand rate (4.1)
var P = alpha4 * D;                                      # production rate
var lambda = lambda0 * exp(-psi * beta);                 # decay rate
var theta = theta_m * (1 - exp(-gamma * eta * g^2));     # share of emissions avoided
var T1 = delta / (alpha4 - delta - 1) * (T - T3);        # back orders are met (5.19)

# lambda falls below 1e-6, where the printed forms lose their digits. These are equal
# to them, with exprel(z) = (e^z - 1) / z and exprel2(z) = 2 (e^z - 1 - z) / z^2.
var Rise = T2 - T1;  # time for which stock rises
var Fall = T3 - T2;  # time for which it falls
var HI =             # the integrals of (5.6) and (5.7)
    (P - D) * Rise^2 * exprel2(-lambda * Rise) / 2 + D * Fall^2 * exprel2(lambda * Fall) / 2;
var Made = P * T2;
var Decayed = lambda * P * Rise;

# Revenue and costs of a cycle, (a) to (g) of section 5.1.
var TSR = sp * D * (T3 + delta * T1);
var PC = pc * Made;
var HC = h * HI;
var DC = dc * Decayed;
var BC = bc * ((P - D - delta * D) * T1^2 + delta * D * (T - T3)^2) / 2;
var LSC = lc * (1 - delta) * D * (T - T3);
var PTC = beta * T;

var CO2 = (cfp + cvp * Made + cvd * Decayed + cvh * HI) * (1 - theta);  # (A.1)
var SO2 = (sfp + svp * Made) * (1 - theta);           # (A.2)
var GIC = eta * g^2 * T;                              # (5.10)
var TEC = TXc * (CO2 - rho_c) + TXs * (SO2 - rho_s);  # (5.12)

var W1 = P / f1;
var W2 = P / f2;
var WHA = Ha * W1 * max(0, SO2 - rho_s);  # (5.13), paid only above the cap
var AC = mc * (W1 + W2);                  # (5.14)

maximize Profit:  # (5.15), a year
    (TSR - B - PC - LSC - DC - BC - HC - PTC - GIC - TEC - WHA - AC) / T;
minimize Emissions: CO2 + SO2;  # (5.11), a cycle

subject to Peak:  # (5.18): the stock of (5.6) meets that of (5.7) at T2
    (alpha4 - 1) * Rise * exprel(-lambda * Rise) = Fall * exprel(lambda * Fall);
subject to Rises: T1 <= T2;
subject to Falls: T2 <= T3;
subject to RunsOut: T3 <= T;
subject to LeastDemand: D >= D_min;
