package member

import (
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
)

// Every form of set numbers its tuples as a plain list of them does.
func TestSetsAgreeWithLists(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var symbols Symbols
	random := func() Member {
		if k := r.IntN(12); k < 9 {
			return Number(float64(k-3) / 2)
		}
		return symbols.Intern(strconv.Itoa(r.IntN(3)))
	}
	for range 200 {
		pairs, names := NewSet(2), NewSet(1)
		for range r.IntN(12) {
			pairs.Add([]Member{random(), random()})
			names.Add([]Member{random()})
		}
		factors := []*Set{pairs, names, Range(-1, 1, 3), Range(2, -0.5, 4)}
		r.Shuffle(len(factors), func(i, j int) { factors[i], factors[j] = factors[j], factors[i] })
		s := Product(factors[:1+r.IntN(3)]...)
		var list [][]Member
		for k := range s.Len() {
			if list = append(list, s.Tuple(k)); s.Find(list[k]) != k {
				t.Fatalf("tuple %d is found at %d", k, s.Find(list[k]))
			}
		}
		for range 20 {
			tuple := []Member{random(), random(), random(), random()}[:s.Dimen()]
			if got, want := s.FindNear(tuple, r.IntN(9)-1), slices.IndexFunc(list, func(x []Member) bool { return slices.Equal(x, tuple) }); got != want {
				t.Fatalf("found at %d, want %d", got, want)
			}
			var want []int32
			for k, x := range list {
				if x[0] == tuple[0] {
					want = append(want, int32(k))
				}
			}
			if got, indexed := s.Slice(1, tuple[:1]); indexed && !slices.Equal(got, want) {
				t.Fatalf("the slice is %v, want %v", got, want)
			}
		}
	}
}

func TestCellsKeepValuesAsTheyFill(t *testing.T) {
	const n = 4 * shortArray
	cells := NewCells(n)
	for k := 0; k < n; k += 16 {
		if cells.Put(k, Number(float64(k))); cells.Get(k/32*16).Float() != float64(k/32*16) || cells.Get(k+1) != Missing {
			t.Fatalf("wrong after cell %d", k)
		}
	}
	moved := cells.Moved(Range(0, 1, n), Range(32, -8, 3))
	if got := maps.Collect(moved.All()); !maps.Equal(got, map[int]Member{0: Number(32), 2: Number(16)}) {
		t.Errorf("moved to %v", got)
	}
}

func TestQuote(t *testing.T) {
	for text, want := range map[string]string{"San-Diego": "San-Diego", "Köln": "Köln", "12": "'12'", "": "''", "it's": "'it''s'", "a,b": "'a,b'"} {
		if got := Quote(text); got != want {
			t.Errorf("Quote(%q) = %s, want %s", text, got, want)
		}
	}
}
