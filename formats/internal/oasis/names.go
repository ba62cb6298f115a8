package oasis

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/rectcheck/rectcheck/internal/base/input"
	"github.com/rectcheck/rectcheck/layout"
)

// names holds the name tables. They may come after their use, so numbers are resolved at the end.
type names struct {
	cellNames, textStrings table
	propNames, propStrings table                   // only if properties are wanted
	cells                  map[uint64]*layout.Cell // those used by number
	texts                  map[uint64]string       // what stands in labels for each number used
	layers                 map[[2]uint64]string
	layerRanges            []layerRange
}

func newNames() names {
	return names{
		cellNames:   table{record: "CELLNAME", strings: map[uint64]string{}},
		textStrings: table{record: "TEXTSTRING", strings: map[uint64]string{}},
		propNames:   table{record: "PROPNAME", strings: map[uint64]string{}},
		propStrings: table{record: "PROPSTRING", strings: map[uint64]string{}},
		cells:       map[uint64]*layout.Cell{},
		texts:       map[uint64]string{},
		layers:      map[[2]uint64]string{},
	}
}

type table struct {
	record   string
	strings  map[uint64]string
	numbered bool
}

type layerRange struct {
	name             string
	number, datatype [2]uint64 // both ends included
}

func (r *reader) name(kind uint64) {
	switch kind {
	case recordCellName, recordNumberedCellName:
		r.define(&r.names.cellNames, kind == recordNumberedCellName)
	case recordTextString, recordNumberedTextString:
		r.define(&r.names.textStrings, kind == recordNumberedTextString)
	case recordLayerName, recordTextLayerName:
		r.layerName()
	default:
		if r.b.Properties != nil && kind < recordXName {
			r.definePropertyText(kind)
			return
		}
		if kind >= recordXName {
			r.skipInteger()
		}
		r.string()
		if kind == recordNumberedPropName || kind == recordNumberedPropString || kind == recordNumberedXName {
			r.skipInteger()
		}
	}
}

func (r *reader) define(t *table, numbered bool) {
	if len(t.strings) > 0 && numbered != t.numbered {
		r.malformed("%s records with and without reference numbers are mixed", t.record)
	}
	text, number := r.text(), uint64(len(t.strings))
	if t.numbered = numbered; numbered {
		number = r.unsigned()
	}
	if earlier, ok := t.strings[number]; ok && earlier != text {
		r.malformed("%s number %d stands for both %q and %q", t.record, number, earlier, text)
	}
	t.strings[number] = text
}

// text reads a string that is kept.
func (r *reader) text() string {
	data := r.string()
	r.charge(nameSize + int64(len(data)))
	return string(data)
}

func (r *reader) layerName() {
	const mostRanges = 4096
	named := layerRange{r.text(), r.interval(), r.interval()}
	key := [2]uint64{named.number[0], named.datatype[0]}
	switch {
	case key == [2]uint64{named.number[1], named.datatype[1]}:
		r.names.layers[key] = cmp.Or(r.names.layers[key], named.name)
	case len(r.names.layerRanges) < mostRanges:
		r.names.layerRanges = append(r.names.layerRanges, named)
	default:
		r.fail(input.Errorf(input.ErrLimit, "more than %d ranges of layers are named", mostRanges))
	}
}

func (r *reader) interval() [2]uint64 {
	switch kind := r.unsigned(); kind {
	case 0:
	case 1:
		return [2]uint64{0, r.unsigned()}
	case 2:
		return [2]uint64{r.unsigned(), math.MaxUint64}
	case 3:
		only := r.unsigned()
		return [2]uint64{only, only}
	case 4:
		return [2]uint64{r.unsigned(), r.unsigned()}
	default:
		r.malformed("OASIS has no interval of type %d", kind)
	}
	return [2]uint64{0, math.MaxUint64}
}

// ofLayer prefers a name given to just this layer, then the first range that holds it.
func (n *names) ofLayer(number, datatype uint64) string {
	if name := n.layers[[2]uint64{number, datatype}]; name != "" {
		return name
	}
	for _, r := range n.layerRanges {
		if r.number[0] <= number && number <= r.number[1] && r.datatype[0] <= datatype && datatype <= r.datatype[1] {
			return r.name
		}
	}
	return ""
}

// cell reads a cell's number or name.
func (r *reader) cell(byNumber bool) *layout.Cell {
	if !byNumber {
		name := r.string()
		if len(name) == 0 {
			r.malformed("a cell has an empty name")
		}
		if !r.b.Knows(name) {
			r.charge(cellSize + int64(len(name)))
		}
		return r.b.Cell(string(name))
	}
	number := r.unsigned()
	cell := r.names.cells[number]
	if cell == nil {
		cell = &layout.Cell{Name: cmp.Or(r.names.cellNames.strings[number], "number "+strconv.FormatUint(number, 10))}
		r.names.cells[number] = cell
		r.charge(cellSize)
	}
	return cell
}

// textByNumber returns the text, or a stand-in that no real text equals, as it starts with a zero byte.
func (r *reader) textByNumber(number uint64) string {
	text, ok := r.names.textStrings.strings[number]
	if !ok {
		if text, ok = r.names.texts[number]; !ok {
			text = "\x00" + strconv.FormatUint(number, 10)
			r.names.texts[number] = text
			r.charge(nameSize)
		}
	}
	return text
}

func (r *reader) finish() (*layout.File, error) {
	r.b.End()
	r.b.Omit("a property", r.properties)
	if err := r.resolveProperties(); err != nil {
		return nil, err
	}
	for _, number := range slices.Sorted(maps.Keys(r.names.cells)) {
		name := r.names.cellNames.strings[number]
		if name == "" {
			return nil, input.Malformed("no CELLNAME record names cell number %d", number)
		}
		if err := r.b.Name(r.names.cells[number], name); err != nil {
			return nil, err
		}
	}
	texts := map[string]string{}
	for _, number := range slices.Sorted(maps.Keys(r.names.texts)) {
		text, ok := r.names.textStrings.strings[number]
		if !ok {
			return nil, input.Malformed("no TEXTSTRING record gives text number %d", number)
		}
		texts[r.names.texts[number]] = text
	}
	file, err := r.b.Finish("oasis")
	if err == nil {
		r.names.apply(file.Chip, texts)
	}
	return file, err
}

func (n *names) apply(chip *layout.Chip, texts map[string]string) {
	for i, layer := range chip.Layers {
		chip.Layers[i].Name = n.ofLayer(uint64(layer.Number), uint64(layer.Datatype))
	}
	for _, cell := range chip.Cells {
		for i, label := range cell.Labels {
			if text, ok := texts[label.Text]; ok {
				cell.Labels[i].Text = text
			}
		}
	}
}
