package deck

import "slices"

// ParseWaivers reads a file of [[waiver]] tables alone. Messages call it path.
func ParseWaivers(path string, data []byte) (waivers []Waiver, warnings []string, err error) {
	s, err := readSections(data)
	if err != nil {
		return nil, nil, inFile(path, err)
	}
	if misplaced := slices.Concat(s.layers, s.rules); len(misplaced) > 0 {
		return nil, nil, inFile(path, mistake(misplaced[0].line, "a file of waivers holds only [[waiver]] tables"))
	}
	if waivers, err = parseWaivers(s.waivers); err != nil {
		return nil, nil, inFile(path, err)
	}
	return waivers, s.warningsIn(path), nil
}

func parseWaivers(tables []value) ([]Waiver, error) {
	var waivers []Waiver
	for _, table := range tables {
		f := newFields(table, []string{"rule", "cell", "region", "reason"})
		w := Waiver{Rule: f.text("rule"), Cell: f.text("cell"), Region: f.region(), Reason: f.text("reason")}
		for _, key := range []string{"rule", "cell"} {
			if f.has(key) && f.text(key) == "" {
				f.fail(key, "%s is empty; leave the key out to waive in any %s", key, key)
			}
		}
		if w.Rule == "" && w.Cell == "" && w.Region == nil {
			f.fail("rule", "the waiver needs a rule, a cell or a region")
		}
		if w.Reason == "" {
			f.fail("reason", "the waiver needs a reason")
		}
		if f.err != nil {
			return nil, f.err
		}
		waivers = append(waivers, w)
	}
	return waivers, nil
}

func (f *fields) region() *[4]float64 {
	if !f.has("region") {
		return nil
	}
	c := f.numbers("region")
	if len(c) != 4 {
		f.fail("region", "region must be [xmin, ymin, xmax, ymax]")
		return nil
	}
	return &[4]float64{min(c[0], c[2]), min(c[1], c[3]), max(c[0], c[2]), max(c[1], c[3])}
}
