package scripted

import (
	"context"
	"io"

	"github.com/rectcheck/rectcheck/internal/base/atomicfile"
	"github.com/rectcheck/rectcheck/internal/render/write"
	"github.com/rectcheck/rectcheck/internal/request"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/internal/rules/script"
)

// BatchOptions is what Batch needs beside the script.
type BatchOptions struct {
	Variables map[string]string
	Log       io.Writer
	Warn      func(warnings ...string)
	Version   string // of the program
}

// Batch runs a script as KLayout does: it reads and writes the files that the script names.
// It returns the status that the script exits with.
func Batch(ctx context.Context, s *script.Script, o BatchOptions) (int, error) {
	j, err := newJob(&request.Options{}, 1)
	if err != nil {
		return 0, err
	}
	outcome, err := s.Run(ctx, script.Task{Engine: j.session, Variables: o.Variables, Log: o.Log, Open: j.open})
	if err != nil {
		return 0, err
	}
	o.Warn(outcome.Warnings...)
	// A script that looked at shapes may output only what it found.
	if len(outcome.Reports) > 0 && len(rulesOf(outcome)) == 0 && !outcome.Looked && outcome.Status == 0 {
		return 0, noRule(s, outcome)
	}
	for _, report := range outcome.Reports {
		if report.Path == "" {
			o.Warn("the script's report is not written, since the script names no file for it")
			continue
		}
		if err := j.writeReport(ctx, s, outcome, report, o); err != nil {
			return 0, err
		}
	}
	return outcome.Status, nil
}

func (j *job) writeReport(
	ctx context.Context, s *script.Script, outcome *script.Outcome, report *script.Report, o BatchOptions,
) error {
	r := result.New("check", report.File)
	r.Tops = []string{report.Top.Name}
	describe(r, s, outcome, report.Outputs)
	noteVariables(r, s, outcome, nil)
	// Flows run every script on every cell, also on those that have none of its layers.
	known := len(r.Warnings)
	if err := vetLayers(r, report.Outputs, &request.Options{AllowEmpty: true}); err != nil {
		return err
	}
	o.Warn(r.Warnings[known:]...)
	r, err := j.find(ctx, r, report.Outputs)
	if err != nil {
		return err
	}
	defer r.Close()
	return atomicfile.Write(report.Path, func(w io.Writer) error {
		return write.Result(ctx, w, "lyrdb", r, write.Options{Version: o.Version})
	})
}
