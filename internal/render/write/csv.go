package write

// writeCSV writes a row for each finding, or for each rule if the findings were only counted.
func writeCSV(d *document) {
	if d.result.CountOnly {
		d.raw("rule,severity,count\n")
		for _, rule := range d.result.Rules {
			d.csvText(rule.ID).raw(",").raw(severity(&rule)).raw(",").integer(rule.Count).raw("\n")
		}
		return
	}
	columns := d.columns()
	d.raw("rule,xmin,ymin,xmax,ymax")
	for _, c := range columns {
		d.raw(",").raw(c.name)
	}
	d.raw("\n")
	for rule, f := range d.findings() {
		d.csvText(f.Rule)
		for _, v := range f.Box {
			d.raw(",").number(v)
		}
		for _, c := range columns {
			d.raw(",")
			d.csvValue(c.value(&d.result.Rules[rule], f))
		}
		d.raw("\n")
	}
}

func (d *document) csvValue(v value) {
	if v.isNumber {
		d.number(v.number)
	} else if v.text != "" {
		d.csvText(v.text)
	}
}
