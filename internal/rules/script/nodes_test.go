package script

import (
	"slices"
	"testing"
)

func TestALayerWithoutLabelsIsNotEmpty(t *testing.T) {
	labels, shapes := []Layer{{"1/0", true}, {"2/0", true}}, []Layer{{"1/0", false}}
	want := []Layer{{"1/0", false}, {"2/0", true}}
	if got := joined(labels, shapes); !slices.Equal(got, want) || !labels[0].Empty {
		t.Errorf("got %v from %v", got, labels)
	}
	if got := joined(shapes, labels); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
