package sweep

import (
	"strings"
	"testing"
)

func TestParseVary(t *testing.T) {
	for values, want := range map[string]string{
		"0, 0.25,1,1":    "0 0.25 1",
		"-0.3..0.3:0.1":  "-0.3 -0.2 -0.1 0 0.1 0.2 0.3",
		"3..1":           "3 2 1",
		"1..2:0.4,1e6":   "1 1.4 1.8 1000000",
		"−50%,0%,+10%":   "-50% +0% +10%",
		"-20%..20%:20%":  "-20% +0% +20%",
		"low,'a,b',../x": "low 'a,b' ../x",
		"1,,2":           "a value is missing",
		"1,+10%":         "values and changes in percent cannot be mixed; no change is 0%",
		"much%":          "much% is not a number",
		"0..1:0":         "the step of 0..1:0 never reaches its end",
		"0..0.5":         "0..0.5 needs a step, as in 0..1:0.1",
		"0..x":           "0..x is not a range: write FROM..TO:STEP, as 0..1:0.1",
		"1..1e12":        "1..1e12 has more than 1000000 values",
	} {
		v, err := ParseVary("p", values)
		var texts []string
		for _, value := range v.Values {
			texts = append(texts, v.text(value))
		}
		if err != nil {
			texts = []string{err.Error()}
		}
		if got := strings.Join(texts, " "); got != want {
			t.Errorf("%s: got %q, want %q", values, got, want)
		}
	}
}
