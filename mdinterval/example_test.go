package mdinterval_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rectcheck/rectcheck/mdinterval"
)

// Each archive box holds a range of surnames and a range of dates.
func Example() {
	archive, err := mdinterval.Build(2, []string{
		"Abel", "1950-01", "Klein", "1959-12",
		"Kline", "1950-01", "Zorn", "1959-12",
		"Abel", "1960-01", "Zorn", "1964-12",
	}, 0)
	if err != nil {
		log.Fatal(err)
	}
	for id := range archive.Search([]string{"Noether", "1955-03", "Noether", "1955-09"}, mdinterval.Closed) {
		fmt.Println("look in box", id)
	}
	// Output: look in box 1
}

func ExampleTree_Join() {
	meetings, err := mdinterval.Build(1, []int{9, 10, 13, 15}, 0)
	if err != nil {
		log.Fatal(err)
	}
	outages, err := mdinterval.Build(1, []int{10, 14}, 0)
	if err != nil {
		log.Fatal(err)
	}
	err = meetings.Join(context.Background(), outages, mdinterval.Open, 1, func(_, meeting, outage int) bool {
		fmt.Println("meeting", meeting, "runs into outage", outage)
		return true
	})
	if err != nil {
		log.Fatal(err)
	}
	// Output: meeting 1 runs into outage 0
}
