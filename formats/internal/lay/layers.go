package lay

import (
	"strings"

	"github.com/rectcheck/rectcheck/formats/internal/library"
	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

// declareLayer reads "layer NAME NUMBER/DATATYPE", after which either spelling means the same layer.
func (r *reader) declareLayer(w *words) error {
	name, err := w.name("the layer's name")
	if err != nil {
		return err
	}
	numbers, lower := layout.ParseLayer(w.next()), strings.ToLower(name)
	switch {
	case numbers.Number < 0 || name == "":
		return input.Malformed("expected layer NAME NUMBER/DATATYPE")
	case r.numbered[numbers] != nil || len(r.names[lower]) > 0 && r.names[lower][0].Key.Number < 0:
		return input.Malformed("layer %q or %v is already in use; declare it once, before its first shape", name, numbers)
	}
	layer, err := r.Layer(layout.Layer{Number: numbers.Number, Datatype: numbers.Datatype, Name: strings.Clone(name)})
	r.numbered[numbers], r.names[lower] = layer, append(r.names[lower], layer)
	return err
}

func (r *reader) layer(w *words) (*library.Layer, error) {
	quoted := !w.done() && (*w)[0] == '"'
	text, err := w.name("the layer")
	if err != nil {
		return nil, err
	}
	key := layout.ParseLayer(text)
	if key.Number >= 0 {
		if r.numbered[key] == nil {
			r.numbered[key], err = r.Layer(key)
		}
		return r.numbered[key], err
	}
	lower := strings.ToLower(key.Name)
	switch known := r.names[lower]; {
	case len(known) == 1:
		return known[0], nil
	case len(known) > 1:
		return nil, input.Malformed("several layers are named %q; give the numbers", key.Name)
	case key.Name == "" || !quoted && isNumber(key.Name) && strings.ContainsAny(key.Name, "/.,"):
		return nil, input.Malformed("%.40q is no layer; write a name, or numbers such as 68/20", text)
	}
	key.Name = strings.Clone(key.Name)
	layer, err := r.Layer(key)
	r.names[strings.Clone(lower)] = []*library.Layer{layer}
	return layer, err
}
