package quantity

import (
	"errors"
	"testing"

	"github.com/rectcheck/rectcheck/internal/base/fault"
)

func FuzzQuantity(f *testing.F) {
	for _, seed := range []string{"5cm", "2 m^2", "1e-9°", "0.5", "3ha", "1µm²"} {
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, text string, area bool) {
		parse := ParseLength
		if area {
			parse = ParseArea
		}
		if q, err := parse("--flag", text); err == nil && !(q.In(1e3) >= 0) || err != nil && !errors.Is(err, fault.ErrOption) {
			t.Errorf("%q is %+v, %v", text, q, err)
		}
	})
}

func TestShares(t *testing.T) {
	for text, want := range map[string]float64{
		"": 0, "0.25": 0.25, " 25 %": 0.25, "25": -1, "-1%": -1, "0.1m": -1, "%": -1,
	} {
		if q, err := ParseShare("--min-share", text); (err != nil) != (want < 0) || err == nil && q.In(1) != want {
			t.Errorf("%q: got %v, %v", text, q.In(1), err)
		}
	}
}
