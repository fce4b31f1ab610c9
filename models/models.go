// Package models holds the example models: four from published papers, with
// scripts that reproduce their tables, and a few short ones for learning.
package models

import (
	"embed"
	"io/fs"
)

//go:embed workshop shipping projects reorder supply cement plans epq
var files embed.FS

// Example is a model with the files that go with it.
type Example struct {
	// Name is that of its folder, and Summary says in a line what it shows.
	Name, Summary string
	// Inputs names the files that make up the model and its data.
	Inputs []string
	// Files holds every file of its folder.
	Files fs.FS
}

// All returns the examples, the simplest first.
func All() []Example {
	return []Example{
		example("workshop", "a first linear program: a product mix", "workshop.mod"),
		example("shipping", "two linear objectives: cost against carbon", "shipping.mod"),
		example("projects", "binary choices, three objectives and an exact front", "projects.mod"),
		example("reorder", "a first nonlinear model: order quantities", "reorder.mod"),
		example("supply", "Al-Ashhab and Mlybari 2018: MILP, five objectives, lexicographic", "supply.mod", "supply.dat"),
		example("cement", "Hajisoltani et al. 2023: MILP, multi-choice goal programming", "cement.mod", "cement_small.dat"),
		example("plans", "Datta et al. 2024: nonconvex MINLP, weighted sums and a front", "plans.mod", "plans.dat"),
		example("epq", "Barman et al. 2022: nonconvex NLP, fuzzy goals", "epq.mod", "epq.dat"),
	}
}

func example(name, summary string, inputs ...string) Example {
	folder, _ := fs.Sub(files, name) // Sub fails only on a malformed path.
	return Example{Name: name, Summary: summary, Inputs: inputs, Files: folder}
}
