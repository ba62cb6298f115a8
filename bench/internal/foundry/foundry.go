// Package foundry finds the foundries' scripts, which are not part of the project.
package foundry

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/rectcheck/rectcheck/bench/internal/measure"
)

// Variable names the folder that holds them, at any depth.
const Variable = "RECTCHECK_TEST_FOUNDRY"

// Script is one of decks/foundry.tsv.
type Script struct {
	Path     string
	Settings []string // NAME=VALUE
}

// Find returns the file under the folder whose path ends as given.
func Find(ending string) (found string, err error) {
	root := os.Getenv(Variable)
	if root == "" {
		return "", fmt.Errorf("set %s to a folder with the scripts of decks/foundry.tsv", Variable)
	}
	err = filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, string(filepath.Separator)+ending) {
			found = path
			return fs.SkipAll
		}
		return err
	})
	if err == nil && found == "" {
		err = fmt.Errorf("%s has no %s", root, ending)
	}
	return found, err
}

// Named returns the script of a process.
func Named(name string) (Script, error) {
	table, err := os.ReadFile(measure.Data("decks", "foundry.tsv"))
	if err != nil {
		return Script{}, err
	}
	const folder, script, settings = 3, 4, 5 // columns
	for line := range strings.Lines(string(table)) {
		if fields := strings.Split(line, "\t"); fields[0] == name && len(fields) > settings {
			path, err := Find(filepath.Join(fields[folder], fields[script]))
			return Script{path, strings.Fields(fields[settings])}, err
		}
	}
	return Script{}, fmt.Errorf("foundry.tsv has no script %q", name)
}

// Check returns the arguments by which rectcheck runs the script on a layout.
func (s Script) Check(layout string) []string {
	args := []string{"check", layout, "--rules", s.Path}
	for _, setting := range s.Settings {
		args = append(args, "--set", setting)
	}
	return args
}
