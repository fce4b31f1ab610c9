# Order quantities, decaying stock and safety stock. Rates share one unit of time.

# The economic order quantity.
function eoq(demand, setup, holding) = sqrt(2 * demand * setup / holding);

# Setup and holding cost for each unit of time, when each order is for q.
function eoq_cost(q, demand, setup, holding) = demand * setup / q + holding * q / 2;

# The economic order quantity when shortages are back-ordered.
function eoq_backorders(demand, setup, holding, shortage) =
    eoq(demand, setup, holding) * sqrt((holding + shortage) / shortage);

# The economic production quantity, for production > demand.
function epq(demand, production, setup, holding) =
    eoq(demand, setup, holding * (1 - demand / production));

# Setup and holding cost for each unit of time, when each run makes q.
function epq_cost(q, demand, production, setup, holding) =
    eoq_cost(q, demand, setup, holding * (1 - demand / production));

# The stock that meets demand for a time t while it decays.
function stock_needed(demand, decay, t) = demand * t * exprel(decay * t);

# The integral of that stock until it runs out. Times decay, it is the amount lost.
function stock_needed_area(demand, decay, t) = demand * t^2 * exprel2(decay * t) / 2;

# The stock after a time t of net inflow, from none, while it decays.
function stock_built(inflow, decay, t) = stock_needed(inflow, -decay, t);

# The integral of that stock up to t.
function stock_built_area(inflow, decay, t) = stock_needed_area(inflow, -decay, t);

# The stock above the mean that covers normal demand with the chance service.
function safety_stock(sd, service) = sd * normal_quantile(service);

# The expected amount by which normal demand exceeds stock.
function expected_shortage(stock, mean, sd) = sd * normal_loss((stock - mean) / sd);

# The best single order for normal demand, given the costs of a unit too few and too many.
function newsvendor(mean, sd, under, over) = mean + safety_stock(sd, under / (under + over));
