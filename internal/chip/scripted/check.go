// Package scripted checks chips with KLayout scripts: it runs a script, and hands its outputs to the engine.
package scripted

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rectcheck/rectcheck/internal/base/fault"
	"github.com/rectcheck/rectcheck/internal/chip/check"
	"github.com/rectcheck/rectcheck/internal/chip/choose"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/rules/deck"
	"github.com/rectcheck/rectcheck/internal/rules/graph"
	"github.com/rectcheck/rectcheck/internal/rules/script"
	"github.com/rectcheck/rectcheck/layout"
)

// Check applies a script to a file.
func Check(ctx context.Context, file *layout.File, s *script.Script, o *request.CheckOptions) (*result.Result, error) {
	if file.Chip == nil {
		return nil, fault.Errorf(fault.ErrOption, "%s is a map, and a script works on chips", file.Path)
	}
	if len(o.Others) > 0 {
		return nil, fault.Errorf(fault.ErrOption, "a script checks one file, and opens any others itself")
	}
	tops := []*layout.Cell{nil} // the script may choose
	folder, err := os.MkdirTemp("", "rectcheck-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }() // a folder that stays does no harm
	if o.Top != "" || o.AllTops {
		if tops, err = choose.Tops(file, &o.Options); err != nil {
			return nil, err
		}
	}
	r := result.New("check", file)
	variables, err := variablesFor(r, s, o.Set, filepath.Join(folder, "report.lyrdb"))
	if err != nil {
		return nil, err
	}
	j, err := newJob(&o.Options, file.Chip.DBU)
	if err != nil {
		return nil, err
	}
	var outputs []*script.Output
	var outcome *script.Outcome
	for _, top := range tops {
		task := script.Task{Engine: j.session, File: file, Top: top, Variables: variables, Log: o.Log, Open: j.open}
		if outcome, err = j.run(ctx, r, s, task); err != nil {
			return nil, err
		}
		outputs = append(outputs, rulesOf(outcome)...)
	}
	if len(outputs) == 0 {
		return nil, noRule(s, outcome)
	}
	noteVariables(r, s, outcome, o.Set)
	if outputs, err = chosen(r, s, outputs, o.Rules); err != nil {
		return nil, err
	}
	describe(r, s, outcome, outputs)
	if err := vetLayers(r, outputs, &o.Options); err != nil {
		return nil, err
	}
	return j.find(ctx, r, outputs)
}

// variablesFor adds to those of the user what flows give to a script.
func variablesFor(r *result.Result, s *script.Script, set map[string]string, report string) (map[string]string, error) {
	if _, given := set["input"]; given {
		return nil, fault.Errorf(fault.ErrOption, "the variable input cannot be set: it is the file that is checked")
	}
	variables := map[string]string{}
	maps.Copy(variables, s.Defaults)
	maps.Copy(variables, set)
	if s.Defaults != nil {
		r.Notes = append(r.Notes, fmt.Sprintf("The PDK's script is %s, with %s.", s.Path, script.Settings(variables)))
	}
	for _, name := range []string{"report", "report_file"} {
		if path, given := set[name]; given {
			r.WarnOnce(fmt.Sprintf("a check does not write the script's report; for that, give --output %s", path))
		}
		variables[name] = cmp.Or(set[name], report)
	}
	variables["input"] = r.Inputs[0].Path
	return variables, nil
}

// rulesOf gives the outputs to all reports or, if the script makes none, those to layouts.
func rulesOf(outcome *script.Outcome) (outputs []*script.Output) {
	if len(outcome.Reports) == 0 {
		return outcome.Drawn
	}
	for _, report := range outcome.Reports {
		outputs = append(outputs, report.Outputs...)
	}
	return outputs
}

func noRule(s *script.Script, outcome *script.Outcome) error {
	hint := ""
	if len(outcome.Unset) > 0 {
		hint = "; it reads these variables, which nobody set: " + fault.List(outcome.Unset)
	}
	return script.Place{File: s.Path}.Errorf("nothing was checked: the script ran no rule%s", hint)
}

func noteVariables(r *result.Result, s *script.Script, outcome *script.Outcome, set map[string]string) {
	if len(outcome.Unset) > 0 {
		r.Notes = append(r.Notes, "The script reads these variables, which nobody set: "+strings.Join(outcome.Unset, ", ")+".")
	}
	for _, name := range outcome.Unread {
		if _, given := set[name]; given {
			r.WarnOnce(fmt.Sprintf("%s never reads the variable %s%s", s.Path, name, deck.Suggestion(name, outcome.Unset)))
		}
	}
}

// chosen keeps the outputs with these ids, or all if there are none.
func chosen(r *result.Result, s *script.Script, outputs []*script.Output, ids []string) ([]*script.Output, error) {
	if len(ids) == 0 {
		return outputs, nil
	}
	var known []string
	for _, output := range outputs {
		known = append(known, output.ID)
	}
	for _, id := range ids {
		if !slices.Contains(known, id) {
			return nil, script.Place{File: s.Path}.Errorf("with these variables the script has no rule %q%s",
				id, deck.Suggestion(id, known))
		}
	}
	outputs = slices.DeleteFunc(outputs, func(output *script.Output) bool { return !slices.Contains(ids, output.ID) })
	r.Partial = len(outputs) < len(known)
	return outputs, nil
}

// vetLayers lists the layers that are empty, and fails if that leaves no rule a shape to judge.
func vetLayers(r *result.Result, outputs []*script.Output, o *request.Options) error {
	judged := false
	for _, output := range outputs {
		empty := 0
		for _, layer := range output.Layers {
			if !layer.Empty {
				continue
			}
			if empty++; !slices.Contains(r.EmptyLayers, layer.Name) {
				r.EmptyLayers = append(r.EmptyLayers, layer.Name)
			}
		}
		// A script may judge by itself, and output a marker that it has made.
		marked := output.Node.Op == graph.Literal && !output.Node.IsNothing()
		judged = judged || marked || empty < len(output.Layers) && (empty == 0 || !output.Node.IsNothing())
	}
	if judged || len(r.EmptyLayers) == 0 {
		return nil
	}
	return check.NothingChecked(r, o)
}
