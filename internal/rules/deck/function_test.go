package deck

import "testing"

func TestFunctionsReadBackAsWritten(t *testing.T) {
	cases := map[string]string{
		"Not_Inside ( a|b , (c) )":          "not_inside(a | b, c)",
		"WITH_AREA(a,.5)":                   "with_area(a, 0.5)",
		"with_area(a, 0, 1e-7)":             "with_area(a, 0, 1e-07)",
		"with_area(a, 0)":                   "with_area(a, 0)",
		"with_bbox_min(1/0,1 , 5)":          "with_bbox_min(1/0, 1, 5)",
		"a - inside(b, c) - holes(d & e)":   "(a - inside(b, c)) - holes(d & e)",
		"grow(covering(hulls(a), b), 1)":    "grow(covering(hulls(a), b), 1)",
		"holes & inside(squares, 'closed')": "holes & inside(squares, closed)",
	}
	operands := map[signature]string{
		converts: "(a)", filters: "(a)", selects: "(a, b)", measures: "(a, 0.5, 2)", spans: "(a, 0.5)",
	}
	for name, takes := range functions {
		cases[name+operands[takes]] = name + operands[takes]
		if takes.hasOpposite() {
			cases[opposite+name+operands[takes]] = opposite + name + operands[takes]
		}
	}
	for text, want := range cases {
		both := parse(t, forbidden("("+text+") ^ ("+want+")")).Rules[0].Layer
		if both.A.String() != want || both.A != both.B {
			t.Errorf("%q is %q, want %q", text, both.A, want)
		}
	}
}

func TestCallsThatDifferStayApart(t *testing.T) {
	for _, text := range []string{
		"inside(a, b) ^ not_inside(a, b)", "inside(a, b) ^ inside(b, a)", "inside(a, b) ^ outside(a, b)",
		"with_area(a, 1) ^ with_area(a, 2)", "with_area(a, 1) ^ with_area(a, 1, 2)", "closed(a, 1) ^ closed(a, 2)",
	} {
		if both := parse(t, forbidden(text)).Rules[0].Layer; both.A == both.B {
			t.Errorf("both sides of %q are %q", text, both.A)
		}
	}
}

func TestMistakesInFunctions(t *testing.T) {
	for text, phrase := range map[string]string{
		"interactng(a, b)":    `did you mean "interacting"?`,
		"not_insde(a, b)":     `did you mean "not_inside"?`,
		"not_holes(a)":        "unknown function",
		"not_closed(a, 1)":    "unknown function",
		"not_not_squares(a)":  "unknown function",
		"holes()":             "expected a layer",
		"holes(a, b)":         `expected ")"`,
		"squares(a":           `expected ")" at the end`,
		"inside(a)":           "expected a comma",
		"inside(a, 1)":        "layer/datatype",
		"inside(a, b, c)":     `expected ")"`,
		"with_area(a)":        "expected a comma",
		"with_area(a, b)":     "least value",
		"with_area(a, -1)":    "least value",
		"with_area(a, 2, 2)":  "greater limit",
		"with_area(a, 1, )":   "greater limit",
		"with_area(a, 1e999)": "least value",
		"with_area(a, 1,5)":   "decimal point",
		"closed(a)":           "expected a comma",
		"closed(a, 0)":        "above 0",
		"closed(a, 1e999)":    "above 0",
		"closed(a, 1,5)":      `expected ")"`,
	} {
		t.Run(text, func(t *testing.T) {
			_, err := Parse("deck.toml", []byte(forbidden(text)))
			expectMistake(t, err, 4, phrase)
		})
	}
}
