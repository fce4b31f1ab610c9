package report

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/amlet-lang/amlet/cmd/internal/picture"
	"github.com/amlet-lang/amlet/solve/goal"
	"github.com/amlet-lang/amlet/solve/interp"
	"github.com/amlet-lang/amlet/solve/interp/sheet"
)

// mostPoints is the length from which a front's table on the terminal is shortened.
const mostPoints = 60

// methodHeadline is what follows the status of a method that found a point.
func methodHeadline(s *interp.Solve) string {
	g := s.Goal
	var name string
	switch g.Method {
	case goal.Pareto:
		return frontHeadline(g)
	case goal.Lexicographic:
		name = "lexicographic, " + g.Criteria[0].Name
	case goal.Weighted:
		name = "weighted sum"
	case goal.Goal:
		name = "shortfall at " + g.Stages[0].Name
	case goal.Fuzzy:
		name = "alpha"
	case goal.Multichoice:
		name = "sum of deviations"
	}
	return name + " = " + Number(s.Objective) + boundAndGap(&s.Result)
}

func frontHeadline(g *goal.Result) string {
	points := Count(len(g.Front), "point")
	switch {
	case !g.Complete:
		return points + " of a front that is not complete"
	case g.Exact:
		return "the whole front, " + points
	}
	return points + " of the front, from a grid"
}

// writeMethod writes the tables that belong to a solve's method.
func writeMethod(w io.Writer, s *interp.Solve) {
	for _, t := range methodTables(s.Goal) {
		WriteTable(w, t, mostRows)
	}
	if panels := FrontPanels(s.Goal); len(panels) > 0 {
		WriteTable(w, tradeOffTable(s.Goal), mostPoints)
		if sketch := picture.Sketch(panels[0]); sketch != "" {
			fmt.Fprint(w, "\n", sketch)
		}
	}
}

// methodTables returns the payoff table, the stages and each objective's part,
// as far as the method has them.
func methodTables(g *goal.Result) []sheet.Table {
	var tables []sheet.Table
	if g.Payoff != nil {
		t := sheet.Table{Name: "Payoff table", Header: append([]string{"first"}, criterionNames(g)...)}
		for k, values := range g.Payoff {
			t.Rows = append(t.Rows, row(g.Criteria[k].Name, values...))
		}
		tables = append(tables, t)
	}
	if len(g.Stages) > 1 && (g.Method == goal.Lexicographic || g.Method == goal.Goal) {
		tables = append(tables, stageTable(g))
	}
	if g.X != nil && g.Method != goal.Pareto {
		tables = append(tables, criterionTable(g))
	}
	return tables
}

func criterionNames(g *goal.Result) []string {
	var names []string
	for _, c := range g.Criteria {
		names = append(names, c.Name)
	}
	return names
}

func stageTable(g *goal.Result) sheet.Table {
	t := sheet.Table{Name: "Stages", Header: []string{"stage", "status"}}
	if g.Method == goal.Goal {
		t.Header = append(t.Header, "shortfall")
	}
	t.Header = append(t.Header, criterionNames(g)...)
	for _, stage := range g.Stages {
		values := stage.Values
		if g.Method == goal.Goal {
			values = slices.Concat([]float64{stage.Objective}, values)
		}
		t.Rows = append(t.Rows, slices.Concat(row(stage.Name), row(string(stage.Status), values...)))
	}
	return t
}

// criterionTable sets each objective's value beside what the method asked of it.
func criterionTable(g *goal.Result) sheet.Table {
	t := sheet.Table{Name: "Goals"}
	for k, c := range g.Criteria {
		var header []string
		var numbers []float64
		switch g.Method {
		case goal.Lexicographic:
			header, numbers = []string{"optimum", "given up"}, []float64{g.Stages[k].Objective, c.Shortfall}
		case goal.Weighted:
			header, numbers = []string{"weight"}, []float64{c.Weight}
		case goal.Goal:
			header = []string{"target", "shortfall", "priority", "weight"}
			numbers = []float64{c.Target, c.Shortfall, float64(c.Priority), c.Weight}
		case goal.Fuzzy:
			header = []string{"worst", "best", "weight", "membership"}
			numbers = []float64{c.Worst, c.Best, c.Weight, math.Round(c.Membership*1e6) / 1e6}
		case goal.Multichoice:
			header, numbers = []string{"worst", "best", "weight", "short of best"}, []float64{c.Worst, c.Best, c.Weight, c.Shortfall}
		}
		t.Header = append([]string{"objective", "value"}, header...)
		t.Rows = append(t.Rows, row(c.Name, slices.Insert(numbers, 0, c.Value)...))
	}
	return t
}

// tradeOffTable lists a front. With two criteria it adds what the first loses
// for each unit that the second gains, from the point before. It has a column of
// statuses only if they differ.
func tradeOffTable(g *goal.Result) sheet.Table {
	t := sheet.Table{Name: "Front", Header: append([]string{"point"}, criterionNames(g)...)}
	withRate := len(g.Criteria) == 2 && len(g.Front) > 1
	if withRate {
		t.Header = append(t.Header, g.Criteria[0].Name+" per "+g.Criteria[1].Name)
	}
	withStatus := slices.ContainsFunc(g.Front, func(p goal.Point) bool { return p.Status != g.Front[0].Status })
	if withStatus {
		t.Header = append(t.Header, "status")
	}
	for k, point := range g.Front {
		cells := row("", point.Values...)
		cells[0] = sheet.Number(float64(k + 1))
		if withRate {
			before := g.Front[max(k-1, 0)].Values
			cells = append(cells, sheet.Number(fourDigits(math.Abs((point.Values[0]-before[0])/(point.Values[1]-before[1])))))
		}
		if withStatus {
			cells = append(cells, sheet.Text(string(point.Status)))
		}
		t.Rows = append(t.Rows, cells)
	}
	return t
}

func fourDigits(x float64) float64 {
	scale := math.Pow(10, 3-math.Floor(math.Log10(x)))
	return math.Round(x*scale) / scale
}
