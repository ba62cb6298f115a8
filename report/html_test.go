package report

import (
	"strings"
	"testing"
)

func TestPicturesSayWhenTheLayoutIsNotAtHand(t *testing.T) {
	r := sampleCheck(t)
	r.Inputs[0].File = nil
	for _, format := range []string{"html", "svg"} {
		wantText(t, render(t, format, r), "my chip.lay was not at hand")
	}
}

func TestSVGThinsOutAHugeChipButDrawsEveryFinding(t *testing.T) {
	r := sampleCheck(t)
	r.Inputs[0].File = readText(t, "huge.lay", "cell bit\nrect 1/0 0 0 1 1\nend\ncell top\narray bit 0 0 30000 30000 2 0 0 2\nrect 2/0 0 0 9000 9000\nend")
	picture := render(t, "svg", r)
	wantText(t, picture, "The smaller shapes are left out", ` d="M`)
	if got := strings.Count(picture, "<circle"); got != 5 || len(picture) > 10000 {
		t.Errorf("%d rings in %d bytes", got, len(picture))
	}
}
