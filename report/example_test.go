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
		log.Print(err)
	}
	// Output:
	// rule,xmin,ymin,xmax,ymax,severity,kind,area,share,area_m2,line,a_id,a_index,a_layer,b_id,b_index,b_layer
	// features,3,2,4,4,error,partial,2,0.125,,,,0,features,,1,features
}

func ExampleFormatOf() {
	fmt.Println(report.FormatOf("build/markers.lyrdb"))
	// Output: lyrdb <nil>
}
