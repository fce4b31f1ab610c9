package lang

import (
	"fmt"
	"strings"
	"testing"
)

func benchmarkParse(b *testing.B, text string) {
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		f, faults := Parse(&Source{Name: "bench.mod", Text: text})
		scope := NewScope(nil)
		for _, stmt := range f.Stmts {
			_, more := scope.Resolve(stmt)
			faults = append(faults, more...)
			if d, ok := stmt.(*Data); ok {
				if err := d.Entries(func(Entry) error { return nil }); err != nil {
					b.Fatal(err)
				}
			}
		}
		if len(faults) > 0 {
			b.Fatal(faults)
		}
	}
}

// BenchmarkTinyModel is dominated by building the participle parsers.
func BenchmarkTinyModel(b *testing.B) {
	benchmarkParse(b, "var x >= 0; maximize z: x; s.t. c: 2*x <= 1; solve; display x;")
}

func BenchmarkGeneratedModel(b *testing.B) {
	var text strings.Builder
	const n = 3000
	for i := range n {
		fmt.Fprintf(&text, "var x%d := 0.5, >= 0, <= 10;\n", i)
	}
	for i := range n {
		fmt.Fprintf(&text, "e%d: 0.25*(x%d - x%d)^2 + 3.5*x%d - x%d/7 <= 12;\n", i, i, (i+1)%n, (i+7)%n, (i+9)%n)
	}
	benchmarkParse(b, text.String())
}

func BenchmarkData(b *testing.B) {
	var text strings.Builder
	text.WriteString("set S dimen 2; param p {S}; data; param: S: p :=\n")
	for i := range 100_000 {
		fmt.Fprintf(&text, "plant%d %d %.3f\n", i%300, i/300, float64(i)/7)
	}
	benchmarkParse(b, text.String()+";")
}
