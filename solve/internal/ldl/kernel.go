package ldl

import "sync"

// flush applies the panel's updates to the rest of the front.
func (f *front) flush() {
	rest := len(f.rows) - f.done
	if workers := min(f.threads, rest*rest/2*f.held/sharedWork); workers > 1 {
		var group sync.WaitGroup
		for k := range workers {
			group.Go(func() { f.update(k, workers) })
		}
		group.Wait()
	} else if f.held > 0 {
		f.update(0, 1)
	}
	f.held = 0
}

// update applies the panel to the k-th of every so many pairs of columns. It
// may also write just above the diagonal, where nothing is read.
func (f *front) update(k, every int) {
	m, stride := len(f.rows), f.stride
	for j := f.done + 2*k; j < m; j += 2 * every {
		column, l, w := f.a[j*m+j:(j+1)*m], f.l[j*stride:], f.w[j*stride:]
		if j+1 < m {
			subtractProducts2(column, f.a[(j+1)*m+j:], l, stride, w[:f.held], w[stride:])
		} else {
			subtractProducts(column, l, stride, w[:f.held])
		}
	}
}

// subtractProducts takes from each c[i] the product of u with row i of l.
func subtractProducts(c, l []float64, stride int, u []float64) {
	i := 0
	for ; i+3 < len(c); i += 4 {
		l0, l1 := l[i*stride:][:len(u)], l[(i+1)*stride:][:len(u)]
		l2, l3 := l[(i+2)*stride:][:len(u)], l[(i+3)*stride:][:len(u)]
		var s0, s1, s2, s3 float64
		for t, x := range u {
			s0 += l0[t] * x
			s1 += l1[t] * x
			s2 += l2[t] * x
			s3 += l3[t] * x
		}
		c[i], c[i+1], c[i+2], c[i+3] = c[i]-s0, c[i+1]-s1, c[i+2]-s2, c[i+3]-s3
	}
	for ; i < len(c); i++ {
		row, sum := l[i*stride:][:len(u)], 0.0
		for t, x := range u {
			sum += row[t] * x
		}
		c[i] -= sum
	}
}

// subtractProducts2 is subtractProducts of u from c and of v from d. It works
// on blocks of 3×2 sums, which fit in registers.
func subtractProducts2(c, d, l []float64, stride int, u, v []float64) {
	d, v = d[:len(c)], v[:len(u)]
	i := 0
	for ; i+2 < len(c); i += 3 {
		l0, l1, l2 := l[i*stride:][:len(u)], l[(i+1)*stride:][:len(u)], l[(i+2)*stride:][:len(u)]
		var c0, c1, c2, d0, d1, d2 float64
		for t, x := range u {
			y := v[t]
			c0 += l0[t] * x
			d0 += l0[t] * y
			c1 += l1[t] * x
			d1 += l1[t] * y
			c2 += l2[t] * x
			d2 += l2[t] * y
		}
		c[i], c[i+1], c[i+2] = c[i]-c0, c[i+1]-c1, c[i+2]-c2
		d[i], d[i+1], d[i+2] = d[i]-d0, d[i+1]-d1, d[i+2]-d2
	}
	for ; i < len(c); i++ {
		row := l[i*stride:][:len(u)]
		var c0, d0 float64
		for t, x := range u {
			c0 += row[t] * x
			d0 += row[t] * v[t]
		}
		c[i], d[i] = c[i]-c0, d[i]-d0
	}
}
