package report

import (
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/internal/base/mirror"
	"github.com/rectcheck/rectcheck/internal/result"
	"github.com/rectcheck/rectcheck/layout"
)

func TestFindingsAndHitsKeepEveryField(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := rapid.Make[drc.Finding]().Draw(t, "finding")
		if got := findingOf(&f); !reflect.DeepEqual(got, mirror.To[result.Finding](f)) {
			t.Fatalf("got %+v", got)
		}
		hit := drc.Hit{
			Shape: rapid.Make[drc.Shape]().Draw(t, "shape"), Query: 3, Table: new(layout.Table), Label: new(layout.Label),
			NoGeometry: true,
		}
		if got := hitOf(&hit); got != mirror.To[result.Hit](hit) {
			t.Fatalf("got %+v", got)
		}
	})
}
