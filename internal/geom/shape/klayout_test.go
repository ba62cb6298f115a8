package shape

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var topicPattern = flag.String("topics", "", "compare only these topics with KLayout")

// question is an operation as KLayout's Python spells it, with our answer.
type question struct {
	Expression string
	Operands   []operand
	Apart      bool

	ours *Layer
}

type operand struct {
	Kind    string
	Objects []string
}

func ask(ours *Layer, apart bool, expression string, layers ...*Layer) question {
	layers = slices.DeleteFunc(layers, func(l *Layer) bool { return l == nil })
	operands := mapped(layers, func(l *Layer) operand { return operand{l.Kind.String(), spelled(l.Objects(apart))} })
	return question{expression, operands, apart, ours}
}

// spelled writes objects as KLayout does.
func spelled(o Objects) []string {
	points := func(ring ...Point) string {
		return strings.Join(mapped(ring, func(p Point) string { return fmt.Sprint(p.X, ",", p.Y) }), ";")
	}
	edge := func(e Edge) string { return "(" + points(e.From, e.To) + ")" }
	return slices.Concat(
		mapped(o.Polygons, func(p Polygon) string {
			rings := mapped(append([][]Point{p.Hull}, p.Holes...), func(ring []Point) string { return points(ring...) })
			return "(" + strings.Join(rings, "/") + ")"
		}),
		mapped(o.Edges, edge),
		mapped(o.Pairs, func(p Pair) string {
			return edge(p.First) + map[bool]string{false: "/", true: "|"}[p.Symmetric] + edge(p.Second)
		}),
		mapped(o.Texts, func(t Text) string { return "('" + t.Text + "',r0 " + points(t.At) + ")" }))
}

var spelledPoint = regexp.MustCompile(`(-?\d+),(-?\d+)`)

func parsed(kind Kind, objects []string) *Layer {
	points := func(text string) []Point {
		return mapped(spelledPoint.FindAllStringSubmatch(text, -1), func(match []string) Point {
			x, _ := strconv.Atoi(match[1])
			y, _ := strconv.Atoi(match[2])
			return pt(int32(x), int32(y))
		})
	}
	var o Objects
	for _, text := range objects {
		switch p := points(text); kind {
		case Edges:
			o.Edges = append(o.Edges, Edge{p[0], p[1]})
		case Pairs:
			o.Pairs = append(o.Pairs, Pair{Edge{p[0], p[1]}, Edge{p[2], p[3]}, strings.Contains(text, "|"), 0})
		case Texts:
			o.Texts = append(o.Texts, Text{p[0], strings.Split(text, "'")[1]})
		default:
			rings := mapped(strings.Split(text, "/"), points)
			o.Polygons = append(o.Polygons, Polygon{rings[0], rings[1:]})
		}
	}
	return New(kind, o)
}

func askKLayout(t *testing.T, klayout string, questions []question) (answers [][]string) {
	in, out := filepath.Join(t.TempDir(), "questions.json"), filepath.Join(t.TempDir(), "answers.json")
	text, err := json.Marshal(questions)
	if err == nil {
		err = os.WriteFile(in, text, 0o600)
	}
	if err == nil {
		command := exec.Command(klayout, "-b", "-r", "testdata/peer.py", "-rd", "questions="+in, "-rd", "answers="+out)
		text, err = command.CombinedOutput()
	}
	if err != nil {
		t.Fatalf("%v: %.1000s", err, text)
	}
	if text, err = os.ReadFile(out); err == nil {
		err = json.Unmarshal(text, &answers)
	}
	if err != nil {
		t.Fatal(err)
	}
	return answers
}

// inOrder leaves out the order of objects, and how often they repeat.
func inOrder(l *Layer) string {
	switch l.Kind {
	case Pairs:
		return show(sortedPairs(New(Pairs, Objects{Pairs: mapped(l.pairs,
			func(p Pair) Pair { p.Limit = 0; return p })})))
	case Edges:
		edges := l.appendEdges(nil)
		slices.SortFunc(edges, CompareEdges)
		return fmt.Sprint(slices.Compact(edges), "\n")
	case Raw:
		each := mapped(l.raw, func(p Polygon) string { return show(mergeRaw([]Polygon{p}, 1)) })
		return fmt.Sprint(slices.Compact(slices.Sorted(slices.Values(each))))
	case Texts:
		return show(Assemble(Texts, []*Layer{l}))
	}
	return show(l)
}

// Answers must be the same to the last vertex, but for the differences that docs/scripts.md lists. The shapes
// here touch and nearly meet far more often than those of a chip, so those show in this many cases of a hundred.
const slantedDifferences = 12

var knownDifferences = map[string]int{"select pairs region": 8, "select pairs edges": 8}

// TestSameAsKLayout needs KLayout 0.30.
func TestSameAsKLayout(t *testing.T) {
	klayout := os.Getenv("KLAYOUT")
	if klayout == "" {
		t.Skip("KLAYOUT is not set")
	}
	styles := []struct {
		name string
		dice dice
	}{
		{"rectilinear", dice{}}, {"diagonal", dice{slants: true}},
		{"diagonal off the grid", dice{slants: true, scale: 15}},
		{"any angle", dice{slants: true, scale: 15, skews: true}},
	}
	var batches []string
	var allowed []int
	var questions []question
	rounds := 100 * *moreRounds
	for _, topic := range topics {
		for _, style := range styles {
			name := topic.name + ", " + style.name
			if !regexp.MustCompile(*topicPattern).MatchString(name) {
				continue
			}
			percent := max(knownDifferences[topic.name], slantedDifferences*int(number(style.dice.slants)))
			batches, allowed = append(batches, name), append(allowed, percent*rounds/100)
			for seed := range rounds {
				style.dice.Rand = rand.New(rand.NewPCG(uint64(seed), 2))
				questions = append(questions, topic.ask(style.dice))
			}
		}
	}
	answers := askKLayout(t, klayout, questions)
	for i, name := range batches {
		var differences []string
		for j, q := range questions[i*rounds:][:rounds] {
			if theirs := parsed(q.ours.Kind, answers[i*rounds+j]); inOrder(theirs) != inOrder(q.ours) {
				differences = append(differences, difference(q, theirs))
			}
		}
		t.Logf("%s: %d of %d differ", name, len(differences), rounds)
		if len(differences) > allowed[i] || *examples > 1 && differences != nil {
			slices.SortFunc(differences, func(a, b string) int { return len(a) - len(b) })
			t.Errorf("which is too many, such as\n%s", strings.Join(differences[:min(len(differences), *examples)], ""))
		}
	}
}

var examples = flag.Int("examples", 1, "show this many differences from KLayout; more than one allows none")

func difference(q question, theirs *Layer) string {
	list := func(l *Layer) []string {
		return spelled(Objects{Polygons: l.raw, Edges: l.appendEdges(nil), Pairs: sortedPairs(l).pairs, Texts: l.texts})
	}
	only := func(a, b *Layer) []string {
		others := list(b)
		return slices.DeleteFunc(list(a), func(s string) bool { return slices.Contains(others, s) })
	}
	return fmt.Sprintf("%s apart=%v\n%v\nonly ours   %v\nonly theirs %v\n", q.Expression, q.Apart, q.Operands,
		only(q.ours, theirs), only(theirs, q.ours))
}
