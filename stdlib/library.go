package stdlib

import (
	"embed"
	"strings"
)

//go:embed library/*.mod
var libraries embed.FS

// Library returns the model text that `include <name>;` reads.
func Library(name string) (text string, ok bool) {
	data, err := libraries.ReadFile("library/" + name + ".mod")
	return string(data), err == nil
}

// Libraries returns the names that [Library] knows, in order.
func Libraries() []string {
	files, _ := libraries.ReadDir("library") // an embedded folder is always there
	names := make([]string, len(files))
	for k, file := range files {
		names[k] = strings.TrimSuffix(file.Name(), ".mod")
	}
	return names
}
