// Amlet solves optimization models written in AMPL and GNU MathProg notation.
//
// Run "amlet help" for its commands.
package main

import (
	"os"

	"github.com/amlet-lang/amlet/cmd/internal/cli"
	"github.com/amlet-lang/amlet/cmd/internal/heap"
)

func main() {
	os.Exit(heap.Tune(func() int { return cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr) }))
}
