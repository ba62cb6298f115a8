package drc_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/rectcheck/rectcheck/drc"
	"github.com/rectcheck/rectcheck/formats"
)

func ExampleInfo() {
	const chip = `
cell bit
  rect 68/20 0 0 0.5 0.5
end
array bit 0 0  30000 30000  1 0  0 1`
	ctx := context.Background()
	file, err := formats.Read(ctx, strings.NewReader(chip), "memory.lay", formats.Options{})
	if err != nil {
		log.Fatal(err)
	}
	summary, err := drc.Info(ctx, file, drc.InfoOptions{})
	if err != nil {
		log.Fatal(err)
	}
	for _, layer := range summary.Layers {
		fmt.Println(layer.Layer, layer.Shapes, *layer.Box)
	}
	// Output: 68/20 900000000 [0 0 29999.5 29999.5]
}
