package goal

// The names of the methods.
const (
	Lexicographic = "lexicographic"
	Weighted      = "weighted"
	Goal          = "goal"
	Fuzzy         = "fuzzy"
	Multichoice   = "multichoice"
	Pareto        = "pareto"
)

// Methods returns the names of all the methods.
func Methods() []string {
	return []string{Lexicographic, Weighted, Goal, Fuzzy, Multichoice, Pareto}
}

// Spec is a solve command as the user wrote it:
//
//	solve METHOD (OBJECTIVE attribute value ..., ...) attribute value ...;
type Spec struct {
	Method string
	// Terms lists the objectives that take part. If it is empty, all do, in
	// declared order.
	Terms []Term
	// Attributes are those of the method as a whole, such as "points".
	Attributes []Attribute
}

// Term is an objective with its attributes.
type Term struct {
	// Objective is the name of one of the problem's objectives. The bare name
	// of an indexed objective stands for each of its members.
	Objective  string
	Attributes []Attribute
}

// Attribute is a name with a value, such as "weight 3", or a bare name, such
// as "normalize".
type Attribute struct {
	Name  string
	Value float64
	// Bare reports that no value was written.
	Bare bool
}

// SpecError is a fault in a [Spec].
type SpecError struct {
	// Term is the index of the term at fault, or -1 for the method as a whole.
	Term int
	// Attribute is the index of the attribute at fault among those of the term,
	// or of the Spec where Term is -1. It is -1 if the fault lies in none.
	Attribute int
	Message   string
}

func (e *SpecError) Error() string { return e.Message }
