package deck

import (
	"reflect"
	"strings"
	"testing"
)

func TestKeysOfMapRules(t *testing.T) {
	d, err := Parse("d", []byte(`[[rule]]
id = "r"
kind = "Covered-By"
layer = "my houses"
other = "flood-zones"
tolerance = "0,5 m"
min_area = 2
min_share = "10 %"
where = "use=house"
other_where = []
same = ["level", "wing"]`))
	if err != nil {
		t.Fatal(err)
	}
	want := Search{
		Tolerance: "0.5m", MinArea: "2", MinShare: "10%",
		Where: []string{"use=house"}, OtherWhere: []string{}, Same: []string{"level", "wing"},
	}
	if r := d.Rules[0]; !reflect.DeepEqual(r.Search, want) || r.Layer.Layer != "my houses" || r.Other.Layer != "flood-zones" {
		t.Errorf("got %+v", r)
	}
}

func TestMistakesInMapRules(t *testing.T) {
	for text, want := range map[string]string{
		"'distance'":                     `needs the key "min"`,
		"'distance'\nmin = '0m'":         "d:4: min must be above 0",
		"'distance'\nmin = '1,000m'":     "two ways",
		"'distance'\nmin = '3 parsecs'":  `does not know the unit`,
		"'distance'\nmin = 'far'":        "must be a number",
		"'distance'\nmin = -1":           "negative",
		"'gap'\nmax_area = '3m'":         `does not know the unit`,
		"'covered_by'":                   `needs the key "other"`,
		"'valid'\nsame = 'level'":        `has no key "same"`,
		"'overlap'\nmin_share = 10":      "from 0 to 1",
		"'overlap'\nother_where = 'a=1'": `needs the key "other"`,
		"'dangle'\nwhere = ['']":         "must be text",
	} {
		if _, err := Parse("d", []byte("[[rule]]\nid = 'r'\nkind = "+text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}
