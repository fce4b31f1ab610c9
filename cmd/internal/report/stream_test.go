package report

import (
	"bytes"
	"encoding/json"
	"math"
	"testing"
)

func TestStreamAgreesWithTheStandardLibrary(t *testing.T) {
	texts := []string{"plain", "", "a \"b\"\\\n\t\x00", "β \xff"}
	numbers := []float64{0, 0.1, -1e-7, 123456789012, 1e300}
	var inner, got bytes.Buffer
	if err := StreamJSON(&inner, func(j *JSON) { j.List(len(numbers), func(k int) { j.Number(numbers[k]) }) }); err != nil {
		t.Fatal(err)
	}
	if err := StreamJSON(&got, func(j *JSON) {
		j.Object(func() {
			j.Key("Empty").Object(func() {})
			j.Key("Texts").List(len(texts), func(k int) { j.Text(texts[k]) })
			j.Key("Numbers").Embed(inner.Bytes())
			j.Key("Missing").Number(math.Inf(1))
			j.Key("True").Bool(true)
		})
	}); err != nil {
		t.Fatal(err)
	}
	want, err := json.MarshalIndent(struct {
		Empty   struct{}
		Texts   []string
		Numbers []float64
		Missing *int
		True    bool
	}{Texts: texts, Numbers: numbers, True: true}, "", " ")
	want = append(bytes.Replace(want, []byte("e-7"), []byte("e-07"), 1), '\n')
	if err != nil || !bytes.Equal(got.Bytes(), want) {
		t.Errorf("got\n%swant\n%s(%v)", &got, want, err)
	}
}
