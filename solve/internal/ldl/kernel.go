package ldl

// flush applies the panel's updates to the rest of the front, two columns at a
// time. It may also write just above the diagonal, where nothing is read.
func (f *front) flush() {
	m, held, stride := len(f.rows), f.held, f.stride
	if f.held = 0; held == 0 {
		return
	}
	j := f.done
	for ; j+1 < m; j += 2 {
		subtractProducts2(f.a[j*m+j:(j+1)*m], f.a[(j+1)*m+j:(j+2)*m], f.l[j*stride:], stride,
			f.w[j*stride:][:held], f.w[(j+1)*stride:][:held])
	}
	if j < m {
		subtractProducts(f.a[j*m+j:(j+1)*m], f.l[j*stride:], stride, f.w[j*stride:][:held])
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
