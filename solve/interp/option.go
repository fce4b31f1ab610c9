package interp

import (
	"fmt"
	"maps"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/amlet-lang/amlet/compile"
	"github.com/amlet-lang/amlet/lang"
	"github.com/amlet-lang/amlet/solve"
	"github.com/amlet-lang/amlet/stdlib"
)

// The options that have an effect.
const (
	gap               = "gap"
	global            = "global"
	timeLimit         = "time_limit"
	threads           = "threads"
	relaxIntegrality  = "relax_integrality"
	integralNodes     = "integral_nodes"
	randomSeed        = "randseed"
	solverMessage     = "solver_msg"
	solutionRound     = "solution_round"
	solutionPrecision = "solution_precision"
	displayRound      = "display_round"
	displayPrecision  = "display_precision"
	displayEps        = "display_eps"
	displayWidth      = "display_width"
	displayOneColumn  = "display_1col"
	displayTranspose  = "display_transpose"
	omitZeroRows      = "omit_zero_rows"
	omitZeroColumns   = "omit_zero_cols"
	printRound        = "print_round"
	printPrecision    = "print_precision"
	printSeparator    = "print_separator"
)

// maxSeconds is the time limit that counts as none, well within a time.Duration.
const maxSeconds = 1e9

// defaultOptions returns the options that have an effect. One whose default is
// a number, or is empty, takes numbers only.
func defaultOptions() map[string]compile.Value {
	return map[string]compile.Value{
		gap: text(""), global: {}, timeLimit: {Number: math.Inf(1)}, threads: {}, relaxIntegrality: {}, integralNodes: {},
		randomSeed:    {Number: stdlib.DefaultSeed},
		solverMessage: {Number: 1},
		solutionRound: text(""), solutionPrecision: {},
		displayRound: text(""), displayPrecision: {Number: 6}, displayEps: {}, displayWidth: {Number: 79},
		displayOneColumn: {Number: 20}, displayTranspose: {}, omitZeroRows: {}, omitZeroColumns: {},
		printRound: text(""), printPrecision: {Number: 15}, printSeparator: text(" "),
	}
}

// options holds the options of each named problem.
type options map[string]map[string]compile.Value

func (o options) of(problem string) map[string]compile.Value {
	if o[problem] == nil {
		name, _, isMember := strings.Cut(problem, "[")
		if o[problem] = defaultOptions(); isMember {
			o.inherit(problem, name)
		}
	}
	return o[problem]
}

// inherit starts a new problem with the options of the current one.
func (o options) inherit(problem, current string) { o[problem] = maps.Clone(o.of(current)) }

func (o options) keepOnly(problem string) {
	maps.DeleteFunc(o, func(name string, _ map[string]compile.Value) bool { return name != problem })
}

func (s *Session) setting(name string) compile.Value {
	value, ok := s.options.of(s.model.ProblemName())[name]
	if !ok {
		return text("")
	}
	return value
}

func (s *Session) optionText(name string) string { return s.setting(name).String() }

func (s *Session) number(name string) float64 { return s.setting(name).Number }

// count returns an option as a whole number of a size that does no harm.
func (s *Session) count(name string) int {
	const largest = 1 << 20
	return int(max(min(s.number(name), largest), -largest))
}

func (r *run) option(scope *compile.Scope, command *lang.Option) error {
	if len(command.Settings) == 0 {
		return r.showOptions(r.model.ProblemName(), "*")
	}
	for _, setting := range command.Settings {
		problem, name, named := strings.Cut(setting.Name, ".")
		if !named {
			problem, name = r.model.ProblemName(), setting.Name
		} else if problem != firstProblem && !slices.Contains(r.declared(lang.ProblemDecl), problem) {
			return lang.Errorf(setting.Span, "there is no problem %s%s", problem, suggestion(problem, r.declared(lang.ProblemDecl)))
		}
		if setting.Value == nil {
			if err := r.showOptions(problem, name); err != nil {
				return err
			}
			continue
		}
		value, err := scope.Eval(r.ctx, setting.Value)
		if err == nil {
			value, err = r.checkOption(setting, name, value)
		}
		if err != nil {
			return err
		}
		r.options.of(problem)[name] = value
		r.applyOptions()
		if name == randomSeed {
			r.model.Seed(int64(value.Number))
		}
	}
	return nil
}

// checkOption returns the value as the option keeps it.
func (r *run) checkOption(setting *lang.Attribute, name string, value compile.Value) (compile.Value, error) {
	defaults := defaultOptions()
	standard, known := defaults[name]
	switch {
	case name == "solver":
		r.remark(lang.Info, setting.Span, "option solver is ignored: amlet uses its own solvers, unless --solver names a program")
	case !known:
		r.remark(lang.Info, setting.Span, "option %s is ignored%s", name, suggestion(name, slices.Sorted(maps.Keys(defaults))))
	case name == printSeparator || value == standard:
	default:
		if value.Symbolic {
			value = literal(value.Text)
		}
		mayBeNegative := name == displayTranspose || name == randomSeed || strings.HasSuffix(name, "_round")
		if value.Symbolic || math.IsNaN(value.Number) {
			return value, lang.Errorf(setting.Value.Where(), "option %s needs a number, not %s", name, value.Quoted())
		}
		if value.Number < 0 && !mayBeNegative {
			return value, lang.Errorf(setting.Value.Where(), "option %s cannot be negative", name)
		}
	}
	return value, nil
}

func (r *run) showOptions(problem, pattern string) error {
	values := r.options.of(problem)
	var out strings.Builder
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if matches, _ := path.Match(pattern, name); matches {
			fmt.Fprintf(&out, "option %s %s;\n", name, values[name].Quoted())
		}
	}
	if out.Len() == 0 {
		fmt.Fprintf(&out, "option %s ''; # not set\n", pattern)
	}
	return r.out.show(out.String())
}

// applyOptions gives the model the options that are its own.
func (s *Session) applyOptions() {
	s.model.Threads, s.model.IntegralNodes = s.solveOptions().Threads, s.count(integralNodes)
}

// solveOptions returns the options of the next solve. The Config beats the model.
func (s *Session) solveOptions() solve.Options {
	c := s.config
	o := solve.Options{
		Gap: solve.DefaultGap, Global: c.Global || s.number(global) != 0, Threads: c.Threads,
		Program: c.Program, Explain: c.Explain, Sensitivity: c.Sensitivity, Progress: c.Progress,
	}
	switch {
	case c.Gap != nil:
		o.Gap = *c.Gap
	case !s.setting(gap).Symbolic:
		o.Gap = s.number(gap)
	case o.Global:
		o.Gap = solve.DefaultGlobalGap
	}
	if o.Threads == 0 {
		o.Threads = s.count(threads)
	}
	return o
}

// mostDigits is as many as any float64 needs.
const mostDigits = 17

// rounding returns what a pair of options, for decimal places and for
// significant digits, does to a number. It is nil if they do nothing.
func (s *Session) rounding(placesOption, digitsOption string) func(float64) float64 {
	verb, precision := byte('e'), int(min(s.number(digitsOption), mostDigits))-1
	if places := s.setting(placesOption); !places.Symbolic {
		if places.Number < 0 {
			unit := math.Pow(10, -math.Round(places.Number))
			return func(x float64) float64 { return math.Round(x/unit) * unit }
		}
		verb, precision = 'f', int(min(places.Number, mostDigits))
	} else if precision < 0 {
		return nil
	}
	return func(x float64) float64 {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, verb, precision, 64), 64)
		return rounded
	}
}

// speller returns a function that writes numbers as such a pair of options asks.
// It never rounds away the whole digits of a number of ordinary size.
func (s *Session) speller(placesOption, digitsOption string) func(float64) string {
	const ordinary = 1e15
	round, places := s.rounding(placesOption, digitsOption), s.setting(placesOption)
	rounded := math.Pow(10, s.number(digitsOption))
	return func(x float64) string {
		size := math.Abs(x)
		switch {
		case math.IsInf(x, 1):
			return "Infinity"
		case math.IsInf(x, -1):
			return "-Infinity"
		case !places.Symbolic:
			return strconv.FormatFloat(round(x)+0, 'f', int(min(max(places.Number, 0), mostDigits)), 64)
		case round != nil && size >= rounded && size < ordinary:
			x = math.Round(x)
		case round != nil:
			x = round(x)
		}
		if x == 0 || size >= 1e-4 && size < ordinary {
			return strconv.FormatFloat(x+0, 'f', -1, 64)
		}
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
}
