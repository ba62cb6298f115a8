package scripted

import (
	"fmt"
	"strings"
	"testing"
)

// annotatedChip has three wires side by side, of which the first two touch, and a cell with a label.
func annotatedChip() string {
	wire := func(layer, left int, properties string) string {
		return fmt.Sprintf("BOUNDARY\nLAYER %d\nDATATYPE 0\nXY %[2]d 0 %[2]d 50 %[3]d 50 %[3]d 0 %[2]d 0\n%[4]sENDEL\n",
			layer, left, left+10, properties)
	}
	const a, b, wide = "PROPATTR 1\nPROPVALUE A\n", "PROPATTR 1\nPROPVALUE B\n", "PROPATTR 2\nPROPVALUE 7\n"
	return "HEADER 600\nBGNLIB\nUNITS 0.001 1e-9\nBGNSTR\nSTRNAME leaf\n" + wire(1, 0, a+wide) + "ENDSTR\n" +
		"BGNSTR\nSTRNAME top\n" + wire(1, 0, a) + wire(1, 10, b) + wire(1, 50, "") + wire(2, 5, a) +
		"TEXT\nLAYER 1\nTEXTTYPE 0\nXY 55 5\nSTRING out\n" + b + "ENDEL\n" +
		"SREF\nSNAME leaf\nXY 25 0\n" + b + "ENDEL\nENDSTR\nENDLIB\n"
}

func TestPropertiesOfALayout(t *testing.T) {
	skipWithoutRuby(t)
	chip := saved(t, "chip.txt", annotatedChip())
	for expression, want := range map[string]string{
		`all.selected_if("value(1) == 'A'")`:                                                          "0 25",
		`all.selected_if("to_f(value(2)) > 6)")`:                                                      "25",
		`input(1, 0, map_props(2 => 1)).selected_if("value(1)")`:                                      "25",
		`input(1, 0, select_props(2)).selected_if("value(1)")`:                                        "",
		`all.and(input(2, 0, enable_props), props_eq)`:                                                "5",
		`all.and(input(2, 0, enable_props), props_ne)`:                                                "10",
		`all.remove_props.and(all, props_eq)`:                                                         "50",
		`all.select_props(1).separation(all, 20, props_eq).edges`:                                     "10 25",
		`all.merged_props.selected_if("value(1) == 'B'")`:                                             "0",
		`labels(1, 0, enable_props).selected_if("value(1)=='B'")`:                                     "55",
		`source.clip(0.005, 0, 1.0, 1.0).input(1, 0, enable_props).selected_if("value(1) == 'A'")`:    "5 25",
		`source.touching(0.03, 0, 1.0, 1.0).input(1, 0, enable_props).selected_if("value(1) == 'A'")`: "25",
		`connect(all, all) || all.nets(*netlist.nets_by_name("o*"))`:                                  "50",
	} {
		log, err := batch(t, saved(t, "test.drc", "source($chip)\nall = input(1, 0, enable_props)\nfound = "+expression+
			"\nputs found.data.map { |one| one.is_a?(RBA::Text) ? one.x : one.bbox.left }.uniq.sort.join(' ')"),
			map[string]string{"chip": chip})
		if err != nil || strings.TrimSpace(log) != want {
			t.Errorf("%s starts at %q, want %q; %v", expression, log, want, err)
		}
	}
}
