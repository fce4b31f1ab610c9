# Fuzzy numbers: triangular (a, b, c) and trapezoidal (a, b, c, d), with corners in rising order.

# The expected value, which is also the signed distance from 0.
function trapezoid_expected(a, b, c, d) = (a + b + c + d) / 4;

# The graded mean, which weights each level by its height.
function trapezoid_graded_mean(a, b, c, d) = (a + 2 * b + 2 * c + d) / 6;

# The degree to which x belongs, for a < b and c < d.
function trapezoid_membership(x, a, b, c, d) = max(0, min((x - a) / (b - a), 1, (d - x) / (d - c)));

# The expected value, which is also the signed distance from 0.
function triangle_expected(a, b, c) = trapezoid_expected(a, b, b, c);

# The graded mean, which weights each level by its height.
function triangle_graded_mean(a, b, c) = trapezoid_graded_mean(a, b, b, c);

# The centre of gravity.
function triangle_centroid(a, b, c) = (a + b + c) / 3;

# The degree to which x belongs, for a < b < c.
function triangle_membership(x, a, b, c) = trapezoid_membership(x, a, b, b, c);

# One end of the cut at a level from 0 to 1, on the side that runs from foot up to top.
function alpha_cut(level, foot, top) = foot + level * (top - foot);
