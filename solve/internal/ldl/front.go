package ldl

import (
	"context"
	"math"
)

const (
	// panelWidth is how many pivots are gathered before they update the rest of a front.
	panelWidth = 48
	// sharedWork is the fewest multiplications that are worth a goroutine.
	sharedWork = 1 << 19
	// pollWork is roughly how many multiplications pass between looks at the context.
	pollWork = 1 << 20
)

// front is a dense symmetric matrix, of which the first columns are fully
// summed and so may be pivots.
//
// As in LAPACK's blocked Bunch-Kaufman routine, the updates of the latest pivots
// are held back in a panel: the true entry (i, j) of what remains is a(i, j)
// less the product of row i of l and row j of w.
type front struct {
	rows   []int32
	place  []int32   // the inverse of rows, during assembly
	a      []float64 // by columns, in the lower triangle; L where eliminated
	summed int
	done   int     // the columns eliminated
	pivots []pivot // one for each of them

	l, w         []float64 // the panel's columns of L and of LD, by rows of length stride
	held, stride int

	first, second []float64 // candidate columns, brought up to date
	limit         float64   // the largest multiplier allowed
	inertia       Inertia
	mostNegative  int
	threads       int
	work          int // since the last look at the context
}

// pivot is a row of the inverse of D. The first row of a 2×2 block has the
// entry right of the diagonal in next, which is 0 elsewhere.
type pivot struct {
	diagonal, next float64
}

// eliminate takes pivots until no fully summed column offers a stable one.
func (f *front) eliminate(ctx context.Context) error {
	m := len(f.rows)
	f.done, f.held, f.stride, f.pivots = 0, 0, min(f.summed, panelWidth), f.pivots[:0]
	f.l, f.w = resized(f.l, m*f.stride), resized(f.w, m*f.stride)
	f.first, f.second = resized(f.first, m), resized(f.second, m)
	for j, refused := 0, 0; refused < f.summed-f.done; j++ {
		if j < f.done || j >= f.summed {
			j = f.done
		}
		if refused++; f.try(j) {
			refused = 0
		}
		if f.inertia.Negative > f.mostNegative {
			return nil
		}
		if f.held+1 >= panelWidth {
			f.flush()
		}
		if f.work += m * m; f.work > pollWork {
			if f.work = 0; ctx.Err() != nil {
				return ctx.Err()
			}
		}
	}
	f.flush()
	if f.summed == m {
		// With every column summed, only NaNs can leave no pivot.
		for f.done < m {
			f.takeZero(f.done)
		}
	}
	return nil
}

// try takes column j as a pivot, alone or with its best partner, if the
// multipliers stay within the limit (the test of Duff and Reid).
func (f *front) try(j int) bool {
	c := f.first
	f.column(j, c)
	largest := f.largest(c, j, j)
	if largest <= zeroPivot && math.Abs(c[j]) <= zeroPivot {
		f.takeZero(j)
		return true
	}
	growth := largest / math.Abs(c[j])
	if growth <= goodGrowth {
		f.takeSingle(j, c)
		return true
	}
	if r := f.partner(c, j); r != none {
		d := f.second
		f.column(r, d)
		restC, restD := f.largest(c, j, r), f.largest(d, j, r)
		a, b, e := math.Abs(c[j]), math.Abs(c[r]), math.Abs(d[r])
		if other := max(restD, b) / e; other <= goodGrowth {
			f.takeSingle(r, d)
			return true
		}
		// A block whose determinant is mostly cancellation hides a tiny pivot.
		if det := math.Abs(c[j]*d[r] - b*b); det >= b*b/2 && det > zeroPivot*max(a, b, e) {
			if pair := max(e*restC+b*restD, b*restC+a*restD) / det; pair < growth && pair <= f.limit {
				f.takePair(j, r)
				return true
			}
		}
	}
	if growth <= f.limit && math.Abs(c[j]) > zeroPivot {
		f.takeSingle(j, c)
		return true
	}
	return false
}

// column stores the true column j of what remains.
func (f *front) column(j int, c []float64) {
	m := len(f.rows)
	for i := f.done; i < j; i++ {
		c[i] = f.a[i*m+j]
	}
	copy(c[j:], f.a[j*m+j:(j+1)*m])
	if f.held > 0 {
		subtractProducts(c[f.done:], f.l[f.done*f.stride:], f.stride, f.w[j*f.stride:][:f.held])
	}
}

// largest returns the size of the largest entry of c outside rows j and r.
func (f *front) largest(c []float64, j, r int) (largest float64) {
	for i := f.done; i < len(c); i++ {
		if v := math.Abs(c[i]); v > largest && i != j && i != r {
			largest = v
		}
	}
	return largest
}

// partner returns the fully summed row, other than j, with the largest entry in c.
func (f *front) partner(c []float64, j int) int {
	best, largest := none, 0.0
	for i := f.done; i < f.summed; i++ {
		if v := math.Abs(c[i]); v > largest && i != j {
			best, largest = i, v
		}
	}
	return best
}

// swap exchanges rows and columns k <= j, in the candidate columns too.
func (f *front) swap(k, j int) {
	if k == j {
		return
	}
	m, a := len(f.rows), f.a
	exchange := func(v []float64, p, q int) { v[p], v[q] = v[q], v[p] }
	for t := range k {
		exchange(a, t*m+k, t*m+j)
	}
	exchange(a, k*m+k, j*m+j)
	for t := k + 1; t < j; t++ {
		exchange(a, k*m+t, t*m+j)
	}
	for t := j + 1; t < m; t++ {
		exchange(a, k*m+t, j*m+t)
	}
	for t := range f.held {
		exchange(f.l, k*f.stride+t, j*f.stride+t)
		exchange(f.w, k*f.stride+t, j*f.stride+t)
	}
	exchange(f.first, k, j)
	exchange(f.second, k, j)
	f.rows[k], f.rows[j] = f.rows[j], f.rows[k]
}

func (f *front) takeZero(j int) {
	m, k := len(f.rows), f.done
	f.swap(k, j)
	clear(f.a[k*m+k : (k+1)*m])
	f.pivots = append(f.pivots, pivot{})
	f.inertia.Zero++
	f.done++
}

// takeSingle eliminates column j, whose true entries are in the candidate column c.
func (f *front) takeSingle(j int, c []float64) {
	m, k := len(f.rows), f.done
	f.swap(k, j)
	inverse, column := 1/c[k], f.a[k*m:(k+1)*m]
	for i := k + 1; i < m; i++ {
		at := i*f.stride + f.held
		column[i] = c[i] * inverse
		f.l[at], f.w[at] = column[i], c[i]
	}
	if inverse < 0 {
		f.inertia.Negative++
	}
	f.pivots = append(f.pivots, pivot{diagonal: inverse})
	f.done++
	f.held++
}

// takePair eliminates columns j and r, whose true entries are in first and second.
func (f *front) takePair(j, r int) {
	m, k, c, d := len(f.rows), f.done, f.first, f.second
	if r < j {
		j, r, c, d = r, j, d, c
	}
	f.swap(k, j)
	f.swap(k+1, r)
	det := c[k]*d[k+1] - c[k+1]*c[k+1]
	p, q, s := d[k+1]/det, -c[k+1]/det, c[k]/det
	left, right := f.a[k*m:(k+1)*m], f.a[(k+1)*m:(k+2)*m]
	left[k+1] = 0
	for i := k + 2; i < m; i++ {
		at := i*f.stride + f.held
		left[i], right[i] = c[i]*p+d[i]*q, c[i]*q+d[i]*s
		f.l[at], f.l[at+1], f.w[at], f.w[at+1] = left[i], right[i], c[i], d[i]
	}
	if det < 0 {
		f.inertia.Negative++
	} else if c[k] < 0 {
		f.inertia.Negative += 2
	}
	f.pivots = append(f.pivots, pivot{p, q}, pivot{diagonal: s})
	f.done += 2
	f.held += 2
}
