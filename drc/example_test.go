package drc_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/formats"
)

func Example() {
	ctx := context.Background()
	chip, openErr := formats.Open(ctx, "../testdata/chip.lay", formats.Options{})
	deck, deckErr := drc.LoadDeck("sky130")
	if err := errors.Join(openErr, deckErr); err != nil {
		log.Fatal(err)
	}
	result, err := drc.Check(ctx, chip, deck, drc.CheckOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer result.Close()
	for f, err := range result.Findings {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(f.Rule, f.Measured, "<", f.Required)
	}
	// Output:
	// m1.6 0.0625 < 0.083
	// via.4a 0 < 0.055
	// via.5a 0 < 0.085
	// m2.1 0.12 < 0.14
	// m2.2 0.1 < 0.14
}

func ExampleOverlaps() {
	ctx := context.Background()
	parcels, err := formats.Open(ctx, "../testdata/parcels.geojson", formats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := drc.Overlaps(ctx, parcels, drc.OverlapOptions{IDField: "parcel_id", Tolerance: "5cm"})
	if err != nil {
		log.Fatal(err)
	}
	defer result.Close()
	for f, err := range result.Findings {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s %s %s %.0f m²\n", f.A.ID, f.B.ID, f.Kind, f.AreaM2)
	}
	// Output:
	// P-103 P-104 partial 66 m²
	// P-123 P-129 duplicate 872 m²
	// P-127 P-130 contains 63 m²
}

func ExampleMerge() {
	_, err := drc.Merge(context.Background(), []string{"testdata/parts/version1-0.json"}, drc.Options{})
	fmt.Println(errors.Is(err, drc.ErrPart), err)
	// Output: true cannot merge: only 1 of 2 parts are there; missing: shard 1
}
