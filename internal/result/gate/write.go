package gate

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/rectcheck/rectcheck/internal/base/atomicfile"
	"github.com/rectcheck/rectcheck/internal/result/baseline"
)

// writeBaseline replaces the file by the recorded findings. They take their reasons from the
// baseline that was applied and then from the file, which also keeps the entries of rules
// that a partial run left out.
func (g *Judge) writeBaseline() error {
	r, path := g.result, g.options.WriteBaseline
	old, err := baselineToReplace(path)
	if err != nil {
		return leftAlone(err)
	}
	var unchecked []baseline.Entry
	for _, source := range []*Baseline{g.options.Baseline, old} {
		if source == nil {
			continue
		}
		p, err := source.pair(r)
		if err != nil {
			return leftAlone(err)
		}
		p.copyReasons(g.recorded)
		unchecked = p.outOfScope(source.file.Entries)
	}
	file := baseline.File{Command: r.Command, IDField: r.IDField, Entries: append(g.recorded, unchecked...)}
	r.Gate.Written, r.Gate.WrittenEntries = path, int64(len(file.Entries))
	return atomicfile.Write(path, file.Write)
}

// baselineToReplace gives nil if there is no file to lose.
func baselineToReplace(path string) (*Baseline, error) {
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) || err == nil && !info.Mode().IsRegular() {
		return nil, nil
	}
	return ReadBaseline(path)
}

func leftAlone(err error) error {
	return fmt.Errorf("%w; it is left as it is: mend it, or delete it to start afresh", err)
}

// copyReasons gives entries the reasons of those that they were, even if they have got worse.
func (p *pairing) copyReasons(entries []baseline.Entry) {
	matched := make([]bool, len(entries))
	part := func(e *baseline.Entry) *baseline.Entry { return p.Part(e, baseline.Leeway{Parts: baseline.AnyPart}) }
	for _, match := range []func(*baseline.Entry) *baseline.Entry{p.Same, part, p.Changed} {
		for i := range entries {
			if matched[i] {
				continue
			}
			old := match(p.probe(entries[i]))
			if matched[i] = old != nil; matched[i] && old.Reason != "" {
				entries[i].Reason = old.Reason
			}
		}
	}
}

func (p *pairing) outOfScope(entries []baseline.Entry) (unchecked []baseline.Entry) {
	for _, e := range entries {
		if !p.inScope(&e) {
			unchecked = append(unchecked, e)
		}
	}
	return unchecked
}
