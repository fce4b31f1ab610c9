package compile

import "github.com/amlet-lang/amlet/compile/internal/member"

// kept holds what commands and solves have stored for each member of a
// variable, a constraint or an objective, by suffix.
type kept struct {
	over   *member.Set
	tables map[string]*member.Cells
}

// The suffixes under which solutions are kept, and AMPL's switch that lets one
// integer variable take any value.
const (
	valueSuffix = "val"
	dualSuffix  = "dual"
	relaxSuffix = "relax"
)

func (k *kept) align(members *member.Set) {
	if k.tables != nil && !k.over.Same(members) {
		for _, cells := range k.tables {
			*cells = cells.Moved(k.over, members)
		}
	}
	k.over = members
}

func (k *kept) get(suffix string, position int) member.Member {
	if cells := k.tables[suffix]; cells != nil {
		return cells.Get(position)
	}
	return member.Missing
}

func (k *kept) table(suffix string) *member.Cells {
	if k.tables[suffix] == nil {
		if k.tables == nil {
			k.tables = map[string]*member.Cells{}
		}
		cells := member.NewCells(k.over.Len())
		k.tables[suffix] = &cells
	}
	return k.tables[suffix]
}
