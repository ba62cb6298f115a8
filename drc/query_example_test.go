package drc_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/formats"
)

func ExampleSearcher() {
	ctx := context.Background()
	file, err := formats.FromBoxes([]float64{0, 0, 2, 2, 1, 1, 9, 3, 5, 5, 6, 6})
	if err != nil {
		log.Fatal(err)
	}
	searcher := drc.NewSearcher(file)
	for _, options := range []drc.QueryOptions{
		{Window: []float64{0, 0, 4, 4}},
		{Where: []string{"area=..1"}},
	} {
		result, err := searcher.Query(ctx, options)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("hits:", result.Count)
		for hit, err := range result.Hits {
			if err != nil {
				log.Fatal(err)
			}
			fmt.Println(hit.Index, hit.Box)
		}
	}
	// Output:
	// hits: 2
	// 0 [0 0 2 2]
	// 1 [1 1 9 3]
	// hits: 1
	// 2 [5 5 6 6]
}
