package lsp

import (
	"io/fs"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/amlet-lang/amlet/models"
)

// TestEveryRequestOnDamagedText cuts pieces out of real models, as typing does,
// and asks for everything at the cut. A panic would come back as an error.
func TestEveryRequestOnDamagedText(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(1, 2))
	for _, example := range models.All() {
		names, err := fs.Glob(example.Files, "*.mod")
		if err != nil || len(names) == 0 {
			t.Fatalf("%s has no model: %v", example.Name, err)
		}
		content, err := fs.ReadFile(example.Files, names[0])
		if err != nil {
			t.Fatal(err)
		}
		e, whole := newEditor(t, map[string]string{"a.mod": ""}), strings.ReplaceAll(string(content), "|", " ")
		e.open("a.mod")
		for range 5 {
			cut := runeStart(whole, random.IntN(len(whole)))
			rest := whole[runeStart(whole, min(cut+random.IntN(40), len(whole))):]
			e.edit("a.mod", e.texts["a.mod"], whole[:cut]+rest)
			p := e.at("a.mod", whole[:cut]+"|")
			p.NewName = "renamed"
			for method := range (&server{}).queries() {
				err := e.conn.Call(t.Context(), method, p, nil)
				if err != nil && (!strings.Contains(strings.ToLower(method), "rename") || strings.Contains(err.Error(), "internal")) {
					t.Errorf("%s at %d of %s: %v", method, cut, names[0], err)
				}
			}
		}
	}
}
