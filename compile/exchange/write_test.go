package exchange

import (
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/compile/problem"
)

// randomIntegerProblem has three variables that rows keep within [-3, 3], with
// every kind of bound and with names that the formats forbid.
func randomIntegerProblem(rng *rand.Rand) *problem.Problem {
	side := func(sign float64) float64 {
		if rng.IntN(3) == 0 {
			return math.Inf(int(sign))
		}
		return sign * float64(rng.IntN(8)-1) / 2
	}
	coefficient := func() float64 { return float64(1+rng.IntN(3)) * float64(1-2*rng.IntN(2)) }
	p := &problem.Problem{Names: &nameList{[]string{"x['a b']", "x[a_b]", "end"}, []string{"1st", "é", "è", "Gain"}}}
	all := []int32{0, 1, 2}
	for _, j := range all {
		p.AddColumn(side(-1), side(1), true)
		p.AddRow(-3, 3, []int32{j}, []float64{1}, problem.Zero)
	}
	for range 2 {
		p.AddRow(side(-1), side(1), all, []float64{coefficient(), coefficient(), coefficient()}, problem.Zero)
	}
	p.Objectives = []problem.Objective{{
		Name: "Gain", Maximize: rng.IntN(2) == 0, Constant: float64(rng.IntN(3)-1) * 2.5,
		Index: all, Value: []float64{coefficient(), coefficient(), coefficient()},
	}}
	return p
}

// enumerate returns the optimum of such a problem, or NaN. A fourth column is fixed.
func enumerate(p *problem.Problem) float64 {
	best, o := math.NaN(), p.Objectives[0]
	for code := range 7 * 7 * 7 {
		x := []float64{float64(code%7 - 3), float64(code/7%7 - 3), float64(code/49 - 3), 1}
		dot := func(index []int32, value []float64) (sum float64) {
			for k, j := range index {
				sum += value[k] * x[j]
			}
			return sum
		}
		ok := true
		for j := range p.NumColumns() {
			ok = ok && p.Lower[j] <= x[j] && x[j] <= p.Upper[j]
		}
		for i := range p.NumRows() {
			ok = ok && p.RowLower[i] <= dot(p.Rows.Row(i)) && dot(p.Rows.Row(i)) <= p.RowUpper[i]
		}
		if v := o.Constant + dot(o.Index, o.Value); ok && (math.IsNaN(best) || v > best == o.Maximize) {
			best = v
		}
	}
	return best
}

func same(a, b float64) bool { return math.Abs(a-b) < 1e-9 || math.IsNaN(a) && math.IsNaN(b) }

type format struct {
	extension string
	write     func(io.Writer, *problem.Problem) error
	read      reader
}

func formats() []format { return []format{{"mps", WriteMPS, ReadMPS}, {"lp", WriteLP, ReadLP}} }

func written(t *testing.T, write func(io.Writer, *problem.Problem) error, p *problem.Problem) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out, p); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestWrittenFilesReadBackToTheSameOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		p := randomIntegerProblem(rng)
		for _, f := range formats() {
			text := written(t, f.write, p)
			q, err := f.read(strings.NewReader(text))
			if err != nil {
				t.Fatalf("%v in\n%s", err, text)
			}
			if got, want := enumerate(q), enumerate(p); !same(got, want) {
				t.Fatalf("got %g, want %g, from\n%s", got, want, text)
			}
		}
	}
}

func TestPeersFindTheSameOptimum(t *testing.T) {
	for _, peer := range []struct {
		program   string
		arguments map[string][]string
		optimum   *regexp.Regexp
	}{
		{"cbc", map[string][]string{"mps": {"p.mps", "solve"}, "lp": {"p.lp", "solve"}},
			regexp.MustCompile(`Objective value: +(\S+)`)},
		{"glpsol", map[string][]string{"mps": {"--freemps", "p.mps", "-o", "/dev/stdout"}, "lp": {"--lp", "p.lp", "-o", "/dev/stdout"}},
			regexp.MustCompile(`INTEGER OPTIMAL\nObjective: +\S+ = (\S+)`)},
	} {
		t.Run(peer.program, func(t *testing.T) {
			if _, err := exec.LookPath(peer.program); err != nil {
				t.Skip(err)
			}
			rng, folder := rand.New(rand.NewPCG(2, 2)), t.TempDir()
			for range 25 {
				p := randomIntegerProblem(rng)
				for _, f := range formats() {
					text := written(t, f.write, p)
					if err := os.WriteFile(filepath.Join(folder, "p."+f.extension), []byte(text), 0o600); err != nil {
						t.Fatal(err)
					}
					command := exec.Command(peer.program, peer.arguments[f.extension]...)
					command.Dir = folder
					log, err := command.Output()
					got, want := math.NaN(), enumerate(p)
					if match := peer.optimum.FindSubmatch(log); match != nil && err == nil {
						got, err = strconv.ParseFloat(string(match[1]), 64)
					}
					if f.extension == "mps" && p.Objectives[0].Maximize {
						want = -want
					}
					if err != nil || !same(got, want) {
						t.Fatalf("got %g (%v), want %g, from\n%s%s", got, err, want, text, log)
					}
				}
			}
		})
	}
}

func TestLinearFormatsRefuseNonlinearRows(t *testing.T) {
	p := &problem.Problem{Graph: problem.NewGraph()}
	x := p.Graph.Var(p.AddColumn(0, 1, false))
	p.AddRow(0, 1, nil, nil, p.Graph.Mul(x, x))
	for _, f := range formats() {
		if err := f.write(io.Discard, p); err == nil || !strings.Contains(err.Error(), "constraint _c1 is not linear") {
			t.Errorf("%s: got %v", f.extension, err)
		}
	}
}
