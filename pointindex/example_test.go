package pointindex_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/rectcheck/rectcheck/pointindex"
)

// Buildings from 1950 to 1970, at least 20 m high, with names from A to G.
func Example() {
	names := []string{"Alder House", "Beech Court", "Cedar Tower", "Willow Tower"}
	index, err := pointindex.New(context.Background(), pointindex.Points{
		Numbers: [][]float64{{1931, 1955, 1968, 1960}, {25, 12, 48, 51}},
		Texts:   [][]string{names},
	}, pointindex.Options{})
	if err != nil {
		log.Fatal(err)
	}
	err = index.Search(pointindex.Query{
		Numbers: []pointindex.Range{{Low: 1950, High: 1970}, {Low: 20, High: math.Inf(1)}},
		Texts:   []pointindex.TextRange{{Low: "A", High: "G"}},
	}, func(id int) bool {
		fmt.Println(names[id])
		return true
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: Cedar Tower
}

// With one column, the index is a one-dimensional range search.
func ExampleIndex_Insert() {
	points := pointindex.Points{Numbers: [][]float64{{3, 10, 19, 23, 30, 80}}}
	index, err := pointindex.New(context.Background(), points, pointindex.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(index.Insert(pointindex.Key{Numbers: []float64{49}}))
	fmt.Println(index.Count(pointindex.Query{Numbers: []pointindex.Range{{Low: 18, High: 77}}}))
	// Output:
	// 6 <nil>
	// 4 <nil>
}
