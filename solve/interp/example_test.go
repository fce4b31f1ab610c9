package interp_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/amlet-lang/amlet/solve/interp"
)

// Load a model, set a parameter, solve, and read values.
func Example() {
	ctx := context.Background()
	s := interp.New(interp.Config{})
	if err := s.Load("testdata/bakery.mod", "testdata/bakery.dat"); err != nil {
		log.Fatal(err)
	}
	if err := s.Set("flour", "120"); err != nil {
		log.Fatal(err)
	}
	result, err := s.Solve(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s, profit %.0f\n", result.Status, result.Objective)

	plan, err := s.Eval(ctx, "Bake")
	if err != nil {
		log.Fatal(err)
	}
	for _, entry := range plan {
		fmt.Printf("%s: %.0f\n", entry.Index[0], entry.Number)
	}
	// Output:
	// optimal, profit 460
	// bread: 140
	// cake: 60
}

// A session can be changed and solved again. Each solve starts from the last.
func ExampleSession_Set() {
	ctx := context.Background()
	s := interp.New(interp.Config{})
	if err := s.Load("testdata/bakery.mod", "testdata/bakery.dat"); err != nil {
		log.Fatal(err)
	}
	for _, profit := range []string{"1", "3"} {
		if err := s.Set("profit[cake]", profit); err != nil {
			log.Fatal(err)
		}
		if _, err := s.Solve(ctx); err != nil {
			log.Fatal(err)
		}
		cakes, err := s.Number(ctx, "Bake['cake']")
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("at a profit of %s, %.0f cakes\n", profit, cakes)
	}
	// Output:
	// at a profit of 1, 0 cakes
	// at a profit of 3, 60 cakes
}

// Text can hold a whole model, and any command.
func ExampleSession_Exec() {
	s := interp.New(interp.Config{Output: os.Stdout})
	err := s.Exec(context.Background(), `
		var Vans integer >= 1, <= 3;
		maximize Parcels: 80 * Vans;
		minimize Fuel: 12 * Vans;
		solve pareto;
		printf "%d plans\n", solve_points;`)
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range s.Solves()[0].Goal.Front {
		fmt.Println(point.Values)
	}
	// Output:
	// 3 plans
	// [240 36]
	// [160 24]
	// [80 12]
}
