package script

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/fault"
)

// PDK is the name that stands for the script of the process that $PDK_ROOT and $PDK give.
const PDK = "pdk"

// processes lists where a PDK keeps its script, under libs.tech/klayout, and how LibreLane calls it.
// A * in a path stands for $PDK.
var processes = []struct{ prefix, paths, settings string }{
	{"sky130", "drc/*_mr.drc drc/sky130A_mr.drc", "feol=true beol=true offgrid=true seal=true"},
	{
		"gf180mcu", "tech/drc/gf180mcu.drc drc/gf180mcu.drc",
		"feol=true beol=true dummy=true dummy_no_sub_prev=true offgrid=true conn_drc=true wedge=true run_mode=deep",
	},
	{"ihp-", "tech/drc/*.drc", "no_recommended=true run_mode=deep"},
}

// LoadPDK reads the foundry's script, and gives it the switches that LibreLane turns on.
func LoadPDK() (*Script, error) {
	root, name := os.Getenv("PDK_ROOT"), os.Getenv("PDK")
	if root == "" || name == "" {
		return nil, fault.Errorf(fault.ErrOption, "--rules pdk needs the environment variables PDK_ROOT and PDK")
	}
	for _, process := range processes {
		if !strings.HasPrefix(name, process.prefix) {
			continue
		}
		var tried []string
		for path := range strings.FieldsSeq(process.paths) {
			path = filepath.Join(root, name, "libs.tech", "klayout", strings.ReplaceAll(path, "*", name))
			if _, err := os.Stat(path); err == nil {
				return loadWith(path, process.settings)
			}
			tried = append(tried, path)
		}
		return nil, fault.Errorf(fs.ErrNotExist, "--rules pdk: there is no %s", strings.Join(slices.Compact(tried), " or "))
	}
	return nil, fault.Errorf(fault.ErrOption,
		"--rules pdk knows sky130, gf180mcu and IHP, but PDK is %q; give the path of its script", name)
}

func loadWith(path, settings string) (*Script, error) {
	s, err := Load(path)
	if err != nil {
		return nil, err
	}
	s.Defaults = map[string]string{}
	for setting := range strings.FieldsSeq(settings) {
		name, value, _ := strings.Cut(setting, "=")
		s.Defaults[name] = value
	}
	return s, nil
}

// Settings writes variables as on a command line, in the order of their names.
func Settings(variables map[string]string) string {
	var words []string
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		words = append(words, fmt.Sprintf("%s=%s", name, variables[name]))
	}
	return strings.Join(words, " ")
}
