package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// model is a problem file, or a .mod with the .dat of the same name if there is one.
type model struct {
	path, data string
	format     string // "mod", "mps" or "lp"
}

func findModels(roots []string) ([]model, error) {
	var models []model
	for _, root := range roots {
		root, err := filepath.Abs(root)
		if err != nil {
			return nil, err
		}
		err = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			switch format := strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(path, ".gz")), "."); format {
			case "mps", "lp":
				models = append(models, model{path: path, format: format})
			case "mod":
				data := strings.TrimSuffix(path, ".mod") + ".dat"
				if _, err := os.Stat(data); err != nil {
					data = ""
				}
				models = append(models, model{path, data, format})
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	if len(models) == 0 {
		return nil, errors.New("name a folder that holds .mod, .mps or .lp files")
	}
	return models, nil
}

func (m model) dataArguments() []string {
	if m.data == "" {
		return nil
	}
	return []string{"-d", m.data}
}
