package trie2k_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/rectcheck/rectcheck/trie2k"
)

func Example() {
	tree, err := trie2k.Build(2, []float64{
		0, 0, 2, 2, // xmin, ymin, xmax, ymax
		1, 1, 3, 3,
		3, -1, 4, 1.5, // touches box 1
	}, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(slices.Sorted(tree.Search([]float64{2.5, 0, 5, 5}, trie2k.Open)))

	err = tree.Pairs(context.Background(), trie2k.Open, 1, func(_, a, b int) bool {
		fmt.Println(a, "overlaps", b)
		return true
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.CountPairs(context.Background(), trie2k.Closed, 0))
	// Output:
	// [1 2]
	// 0 overlaps 1
	// 2 <nil>
}

func ExampleTree_Insert() {
	tree, err := trie2k.Build[int32](3, nil, 0)
	if err != nil {
		log.Fatal(err)
	}
	cube := []int32{0, 0, 0, 10, 10, 10}
	id, err := tree.Insert(cube)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Count([]int32{5, 5, 5, 20, 20, 20}, trie2k.Open))
	fmt.Println(tree.Delete(id, cube), tree.Len())
	// Output:
	// 1
	// true 0
}
