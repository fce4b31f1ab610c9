# Present values. Every formula also holds at a rate of 0.

# The present value of 1 paid at time t, discounted continuously.
function pv(rate, t) = exp(-rate * t);

# The present value of a steady flow of 1 from time 0 to t.
function pv_flow(rate, t) = t * exprel(-rate * t);

# The present value of a flow that equals the time, from time 0 to t.
function pv_ramp(rate, t) = t^2 * exp(-rate * t) * exprel2(rate * t) / 2;

# The present value of 1 paid at the start of each of n cycles of length t.
function pv_cycles(rate, t, n) = n * exprel(-rate * t * n) / exprel(-rate * t);

# The present value of 1 paid after n periods, with interest added once a period.
function discount(rate, n) = exp(-n * log1p(rate));

# The present value of 1 paid at the end of each of n periods.
function annuity(rate, n) = pv_cycles(log1p(rate), 1, n) / (1 + rate);

# The payment at the end of each of n periods that repays a loan of 1.
function capital_recovery(rate, n) = 1 / annuity(rate, n);

# The rate for a period, net of inflation.
function real_rate(rate, inflation) = (rate - inflation) / (1 + inflation);
