package bridge

import (
	"bytes"
	"context"
	"slices"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/layout"
	"github.com/rectcheck/rectcheck/report"
)

// A file keeps the indexes of its queries.
type file struct {
	*layout.File
	searcher *drc.Searcher
	others   []*layout.File // to be checked with it
}

// group returns the subject with one more file to be checked with it.
func group(_ context.Context, r *Request) (Reply, error) {
	grouped := *r.file()
	grouped.others = append(slices.Clip(grouped.others), r.otherFile())
	return answer(struct{ Path, Format, Warnings any }{grouped.Path, grouped.Format, nil}, &grouped)
}

func fileReply(f *layout.File, err error) (Reply, error) {
	if err != nil {
		return Reply{}, err
	}
	return answer(struct {
		Path, Format string
		Warnings     []string
	}{f.Path, f.Format, f.Warnings}, &file{File: f, searcher: drc.NewSearcher(f)})
}

func (r *Request) file() *file { return r.Subject.(*file) }

func (r *Request) otherFile() *layout.File {
	if r.Other == nil {
		return nil
	}
	return r.Other.(*file).File
}

type readOptions struct {
	formats.Options
	MaxNesting, MaxVertices int
	MaxBytes, MaxShapes     int64
	Name                    string
}

func (o readOptions) withLimits() formats.Options {
	o.Limits = formats.Limits{Nesting: o.MaxNesting, Vertices: o.MaxVertices, Bytes: o.MaxBytes, Shapes: o.MaxShapes}
	return o.Options
}

func openFile(ctx context.Context, r *Request) (Reply, error) {
	var o readOptions
	if err := r.decode(&o); err != nil {
		return Reply{}, err
	}
	return fileReply(formats.Open(ctx, string(r.Bytes), o.withLimits()))
}

func readFile(ctx context.Context, r *Request) (Reply, error) {
	var o readOptions
	if err := r.decode(&o); err != nil {
		return Reply{}, err
	}
	return fileReply(formats.Read(ctx, bytes.NewReader(r.Bytes), o.Name, o.withLimits()))
}

func boxFile(_ context.Context, r *Request) (Reply, error) {
	boxes, err := r.floats()
	if err != nil {
		return Reply{}, err
	}
	f, err := formats.FromBoxes(slices.Clone(boxes))
	return fileReply(f, err)
}

func info(ctx context.Context, r *Request) (Reply, error) {
	var o drc.InfoOptions
	if err := r.decode(&o); err != nil {
		return Reply{}, err
	}
	summary, err := drc.Info(ctx, r.file().File, o)
	if err != nil {
		return Reply{}, err
	}
	var text bytes.Buffer
	err = report.WriteInfo(ctx, &text, "json", summary, report.Options{})
	return Reply{Text: text.Bytes()}, err
}

func convert(ctx context.Context, r *Request) (Reply, error) {
	var o formats.WriteOptions
	if err := r.decode(&o); err != nil {
		return Reply{}, err
	}
	changes, err := formats.WriteFile(ctx, string(r.Bytes), r.file().File, o)
	if err != nil {
		return Reply{}, err
	}
	return answer(changes, nil)
}

type hit struct {
	drc.Shape
	Label      *string           `json:",omitempty"`
	Attributes map[string]string `json:",omitempty"`
	NoGeometry bool              `json:",omitempty"`
}

func query(ctx context.Context, r *Request) (Reply, error) {
	var o drc.QueryOptions
	if err := r.decode(&o); err != nil {
		return Reply{}, err
	}
	o.Queries = r.otherFile()
	result, err := r.file().searcher.Query(ctx, o)
	if err != nil {
		return Reply{}, err
	}
	var hits []hit
	for found, err := range result.Hits {
		if err != nil {
			return Reply{}, err
		}
		hits = append(hits, newHit(found))
	}
	return answer(struct {
		Count    int64
		Counts   []int64
		Hits     []hit
		Warnings []string
	}{result.Count, result.Counts, hits, result.Warnings}, nil)
}

func newHit(found drc.Hit) hit {
	h := hit{Shape: found.Shape, NoGeometry: found.NoGeometry}
	if found.Label != nil {
		h.Label = &found.Label.Text
	}
	if found.Table != nil {
		h.Attributes = map[string]string{}
		for _, column := range found.Table.Columns {
			h.Attributes[column.Name] = column.Values[found.Index]
		}
	}
	return h
}
