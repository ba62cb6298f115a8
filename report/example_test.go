package report_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/formats"
	"github.com/rectcheck/rectcheck/report"
)

func ExampleWrite() {
	ctx := context.Background()
	file, err := formats.FromBoxes([]float64{0, 0, 4, 4, 3, 2, 7, 6})
	if err != nil {
		log.Fatal(err)
	}
	result, err := drc.Overlaps(ctx, file, drc.OverlapOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer result.Close()
	if err := report.Write(ctx, os.Stdout, "csv", result, report.Options{}); err != nil {
		fmt.Println(err)
	}
	// Output:
}

func ExampleFormatOf() {
	fmt.Println(report.FormatOf("build/markers.lyrdb"))
	// Output: lyrdb <nil>
}
