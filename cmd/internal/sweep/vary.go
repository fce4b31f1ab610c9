package sweep

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// mostRuns bounds the size of a sweep.
const mostRuns = 1_000_000

// Vary is a parameter with the values that a sweep gives it.
type Vary struct {
	Name string
	// Relative says that the values are changes, in percent.
	Relative bool
	Values   []sheet.Cell
}

// ParseVary reads a list of values, each a number, a word, a range such as
// "0..1:0.1", or a number or range in percent.
func ParseVary(name, values string) (Vary, error) {
	v := Vary{Name: name}
	seen := map[sheet.Cell]bool{}
	for k, item := range splitList(strings.ReplaceAll(values, "−", "-")) {
		relative := strings.HasSuffix(item, "%") || strings.Contains(item, "%..")
		if k > 0 && relative != v.Relative {
			return v, errors.New("values and changes in percent cannot be mixed; no change is 0%")
		}
		if v.Relative = relative; relative {
			item = strings.ReplaceAll(item, "%", "")
		}
		cells, err := parseItem(item)
		if err != nil {
			return v, err
		}
		for _, cell := range cells {
			if relative && !cell.IsNumber {
				return v, fmt.Errorf("%s%% is not a number", item)
			}
			if !seen[cell] {
				seen[cell], v.Values = true, append(v.Values, cell)
			}
		}
	}
	return v, nil
}

// splitList splits at the commas that are outside quotes.
func splitList(text string) []string {
	var items []string
	var quote rune
	from := 0
	for k, c := range text {
		switch {
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		case quote == 0 && c == ',':
			items, from = append(items, strings.TrimSpace(text[from:k])), k+1
		}
	}
	return append(items, strings.TrimSpace(text[from:]))
}

func parseItem(item string) ([]sheet.Cell, error) {
	if item == "" {
		return nil, errors.New("a value is missing")
	}
	if x, ok := finite(item); ok {
		return []sheet.Cell{sheet.Number(x)}, nil
	}
	from, rest, isRange := strings.Cut(item, "..")
	if !isRange || !strings.ContainsAny(item[:1], "+-.0123456789") || strings.HasPrefix(item, "../") {
		return []sheet.Cell{sheet.Text(item)}, nil
	}
	to, step, hasStep := strings.Cut(rest, ":")
	if !hasStep {
		step = "1"
	}
	// Fractions keep 0..1:0.1 exact, so that it holds 0.3 and ends at 1.
	var parts []*big.Rat
	for _, text := range []string{from, to, step} {
		x, ok := finite(strings.TrimSpace(text))
		if !ok {
			return nil, fmt.Errorf("%s is not a range: write FROM..TO:STEP, as 0..1:0.1", item)
		}
		part, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
		parts = append(parts, part)
	}
	at, length, stride := parts[0], new(big.Rat).Sub(parts[1], parts[0]), parts[2]
	if stride.Sign() == 0 || stride.Sign() < 0 && length.Sign() > 0 {
		return nil, fmt.Errorf("the step of %s never reaches its end", item)
	}
	if stride.Sign() > 0 && length.Sign() < 0 {
		stride.Neg(stride)
	}
	steps, _ := new(big.Rat).Quo(length, stride).Float64()
	switch {
	case steps >= mostRuns:
		return nil, fmt.Errorf("%s has more than %d values", item, mostRuns)
	case steps > 0 && steps < 1 && !hasStep:
		return nil, fmt.Errorf("%s needs a step, as in 0..1:0.1", item)
	}
	cells := make([]sheet.Cell, int(steps)+1)
	for k := range cells {
		x, _ := at.Float64()
		cells[k] = sheet.Number(x)
		at.Add(at, stride)
	}
	return cells, nil
}

func finite(text string) (float64, bool) {
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

// text returns a value as the user would write it.
func (v *Vary) text(value sheet.Cell) string {
	switch {
	case !value.IsNumber:
		return value.Text
	case v.Relative:
		return fmt.Sprintf("%+g%%", value.Number)
	case math.Abs(value.Number) >= 1e-4 && math.Abs(value.Number) < 1e15:
		return strconv.FormatFloat(value.Number, 'f', -1, 64)
	}
	return strconv.FormatFloat(value.Number, 'g', -1, 64)
}

// label names the values in a heading.
func (v *Vary) label() string {
	if v.Relative {
		return v.Name + " %"
	}
	return v.Name
}

// setting is one value of one parameter.
type setting struct {
	*Vary
	value sheet.Cell
}

func (s setting) String() string { return s.Name + " = " + s.text(s.value) }

// cases returns the settings of each run. A grid's last parameter changes
// fastest. One at a time, the first run has none.
func cases(varied []Vary, oneAtATime bool) ([][]setting, error) {
	all := [][]setting{nil}
	for k := range varied {
		v := &varied[k]
		if slices.ContainsFunc(varied[:k], func(other Vary) bool { return other.Name == v.Name }) {
			return nil, fmt.Errorf("%s is varied twice; list all its values in one --vary", v.Name)
		}
		if oneAtATime {
			for _, value := range v.Values {
				all = append(all, []setting{{v, value}})
			}
			continue
		}
		if len(all)*len(v.Values) > mostRuns {
			return nil, fmt.Errorf("the grid has more than %d runs", mostRuns)
		}
		var wider [][]setting
		for _, before := range all {
			for _, value := range v.Values {
				wider = append(wider, append(slices.Clip(before), setting{v, value}))
			}
		}
		all = wider
	}
	return all, nil
}

// Shard is the K-th of N shares of a sweep, counted from 1. The zero Shard is all of it.
type Shard struct{ K, N int }

// ParseShard reads "K/N".
func ParseShard(text string) (Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	k, errK := strconv.Atoi(first)
	n, errN := strconv.Atoi(second)
	if errK != nil || errN != nil || k < 1 || k > n {
		return Shard{}, fmt.Errorf("--shard takes K/N with K from 1 to N, as 2/8, not %q", text)
	}
	return Shard{k, n}, nil
}

// holds reports whether a run, counted from 0, falls to the shard. Runs are
// dealt out in turn, since neighbours tend to be equally hard.
func (s Shard) holds(run int) bool { return s.N == 0 || run%s.N == s.K-1 }
