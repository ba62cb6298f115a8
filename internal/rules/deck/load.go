package deck

import (
	"embed"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/input"
)

//go:embed builtin/*.toml
var builtinFiles embed.FS

// BuiltinNames lists the decks that are built in.
func BuiltinNames() []string {
	return []string{"gf180mcu", "ihp-sg13g2", "sky130"}
}

// BuiltinText gives the TOML of a built-in deck, whose name may be in any letter case.
func BuiltinText(name string) ([]byte, error) {
	if !isBuiltin(name) {
		return nil, inFile(name, mistake(0, "%s", unknown("built-in deck", name, BuiltinNames())))
	}
	return builtinFiles.ReadFile("builtin/" + strings.ToLower(name) + ".toml")
}

func isBuiltin(name string) bool {
	return slices.Contains(BuiltinNames(), strings.ToLower(name))
}

// Load reads the built-in deck of that name, or else the file at that path.
func Load(nameOrPath string) (*Deck, error) {
	read := readFile
	if isBuiltin(nameOrPath) {
		read = BuiltinText
	}
	data, err := read(nameOrPath)
	if errors.Is(err, fs.ErrNotExist) {
		hint := Suggestion(nameOrPath, BuiltinNames())
		if hint == "" {
			hint = "; the built-in ones are " + strings.Join(BuiltinNames(), ", ")
		}
		err = input.Errorf(fs.ErrNotExist, "no such file or built-in deck%s", hint)
	}
	if err != nil {
		return nil, inFile(nameOrPath, err)
	}
	return Parse(nameOrPath, data)
}

// LoadWaivers reads the file of waivers at path, as ParseWaivers does.
func LoadWaivers(path string) (waivers []Waiver, warnings []string, err error) {
	data, err := readFile(path)
	if err != nil {
		return nil, nil, inFile(path, err)
	}
	return ParseWaivers(path, data)
}

// readFile stops one byte past the limit, which the parser then refuses.
func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	if info, err := file.Stat(); err == nil && info.IsDir() {
		return nil, mistake(0, "a folder, not a TOML file")
	}
	return io.ReadAll(io.LimitReader(file, maxBytes+1))
}
