package main

import (
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestRatiosLeaveOutWhatThePeerCannotRead(t *testing.T) {
	ours := []measurement{{true, true, 0.15, 10}, {true, true, 1.55, 30}, {true, true, 100, 999}}
	theirs := []measurement{{true, true, 0.05, 60}, {true, true, 0.15, 20}, {seconds: 20}}
	seconds, memory := ratios(ours, theirs)
	if math.Abs(seconds-4) > 1e-12 || memory != 0.5 {
		t.Errorf("got %g and %g, want 4 (the mean of 2 and 8) and 0.5", seconds, memory)
	}
}

func TestBenchmarkCountsWhatEachProgramFinishes(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in solvers are shell scripts")
	}
	folder := t.TempDir()
	for name, text := range map[string]string{
		"amlet": "#!/bin/sh\ncase \"$*\" in *a.mod*-d*a.dat|*b.mps*) echo 'optimal: x';; *) echo 'limit: x';; esac\n",
		"cbc":   "#!/bin/sh\necho Optimal\n",
		"a.mod": "", "a.dat": "", "b.mps": "", "c.lp.gz": "", "notes.txt": "",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", folder)
	var out strings.Builder
	if err := benchmark([]string{folder}, &out); err != nil {
		t.Fatal(err)
	}
	got := strings.Join(strings.Fields(out.String()), " ")
	if !strings.Contains(got, "amlet 2 of 3") || !strings.Contains(got, "cbc 2 of 3") || strings.Contains(got, "glpsol") {
		t.Errorf("got:\n%s", &out)
	}
}
