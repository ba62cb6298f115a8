package formula

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// True reports whether a value counts as true.
func True(v any) bool { return v != nil && v != false }

// Text returns a value as text.
func Text(v any) string {
	switch v := v.(type) {
	case nil:
		return "nil"
	case string:
		return v
	case float64:
		return strconv.FormatFloat(v, 'g', 15, 64)
	case []any:
		parts := make([]string, len(v))
		for i, member := range v {
			parts[i] = Text(member)
		}
		return "(" + strings.Join(parts, ",") + ")"
	}
	return fmt.Sprint(v)
}

// Number returns a value as a number. Nil is 0.
func Number(v any) (float64, error) {
	switch v := v.(type) {
	case nil:
		return 0, nil
	case bool:
		if v {
			return 1, nil
		}
		return 0, nil
	case float64:
		return v, nil
	case string:
		if number, is := parseNumber(strings.TrimSpace(v)); is {
			return number, nil
		}
	}
	return 0, fmt.Errorf("%q is not a number", Text(v))
}

// Less orders values: nil, then false and true, then numbers, then the rest as text.
func Less(a, b any) bool {
	rank := func(v any) int {
		switch v.(type) {
		case nil:
			return 0
		case bool:
			return 1
		case float64:
			return 2
		}
		return 3
	}
	switch {
	case rank(a) != rank(b):
		return rank(a) < rank(b)
	case rank(a) == 2:
		return a.(float64) < b.(float64)
	}
	return Text(a) < Text(b)
}

func operate(operator string, a, b any) (any, error) {
	_, firstIsText := a.(string)
	_, secondIsText := b.(string)
	switch operator {
	case "==", "!=":
		return reflect.DeepEqual(a, b) == (operator == "=="), nil
	case "<", ">=":
		return Less(a, b) == (operator == "<"), nil
	case ">", "<=":
		return Less(b, a) == (operator == ">"), nil
	case "[]":
		list, isList := a.([]any)
		if i, err := Number(b); !isList || err != nil {
			return nil, fmt.Errorf("%s has no member %s", Text(a), Text(b))
		} else if i >= 0 && i < float64(len(list)) {
			return list[int(i)], nil
		}
		return nil, nil
	}
	if operator == "+" && (firstIsText || secondIsText) {
		return Text(a) + Text(b), nil
	} else if firstIsText || secondIsText {
		return nil, fmt.Errorf("%s does not work on text", operator)
	}
	x, err := Number(a)
	if err != nil {
		return nil, err
	}
	y, err := Number(b)
	if err != nil {
		return nil, err
	}
	if operator == "/" && y == 0 || operator == "%" && int64(y) == 0 {
		return nil, ErrDivision
	}
	return arithmetic[operator](x, y), nil
}

func onWhole(operation func(x, y int64) int64) func(x, y float64) float64 {
	return func(x, y float64) float64 { return float64(operation(int64(x), int64(y))) }
}

var arithmetic = map[string]func(x, y float64) float64{
	"+":  func(x, y float64) float64 { return x + y },
	"-":  func(x, y float64) float64 { return x - y },
	"*":  func(x, y float64) float64 { return x * y },
	"/":  func(x, y float64) float64 { return x / y },
	"%":  onWhole(func(x, y int64) int64 { return x % y }),
	"&":  onWhole(func(x, y int64) int64 { return x & y }),
	"|":  onWhole(func(x, y int64) int64 { return x | y }),
	"^":  onWhole(func(x, y int64) int64 { return x ^ y }),
	"<<": onWhole(func(x, y int64) int64 { return x << uint64(y) }),
	">>": onWhole(func(x, y int64) int64 { return x >> uint64(y) }),
}

// Taking makes a function of one that takes from least to most arguments, none of them by name.
func Taking(least, most int, do func(listed []any) (any, error)) Function {
	return func(a Arguments) (any, error) {
		if len(a.Listed) < least || len(a.Listed) > most || a.Named != nil {
			return nil, fmt.Errorf("a function that takes from %d to %d arguments without names got others", least, most)
		}
		return do(a.Listed)
	}
}

func ofNumbers(least, most int, do func([]float64) float64) Function {
	return Taking(least, most, func(listed []any) (_ any, err error) {
		numbers := make([]float64, len(listed))
		for i := 0; i < len(listed) && err == nil; i++ {
			numbers[i], err = Number(listed[i])
		}
		return do(numbers), err
	})
}

func ofNumber(do func(float64) float64) Function {
	return ofNumbers(1, 1, func(x []float64) float64 { return do(x[0]) })
}

func ofValue(do func(any) any) Function {
	return Taking(1, 1, func(listed []any) (any, error) { return do(listed[0]), nil })
}

var builtIns = map[string]any{
	"nil": nil, "true": true, "false": false, "M_PI": math.Pi, "M_E": math.E,

	"abs": ofNumber(math.Abs), "sqrt": ofNumber(math.Sqrt), "exp": ofNumber(math.Exp), "log": ofNumber(math.Log),
	"log10": ofNumber(math.Log10), "floor": ofNumber(math.Floor), "ceil": ofNumber(math.Ceil),
	"round": ofNumber(math.Round), "sin": ofNumber(math.Sin), "cos": ofNumber(math.Cos), "tan": ofNumber(math.Tan),
	"asin": ofNumber(math.Asin), "acos": ofNumber(math.Acos), "atan": ofNumber(math.Atan),
	"atan2": ofNumbers(2, 2, func(x []float64) float64 { return math.Atan2(x[0], x[1]) }),
	"pow":   ofNumbers(2, 2, func(x []float64) float64 { return math.Pow(x[0], x[1]) }),
	"min":   ofNumbers(1, longest, slices.Min[[]float64]),
	"max":   ofNumbers(1, longest, slices.Max[[]float64]),

	"to_i":   ofNumber(math.Trunc),
	"to_f":   ofNumber(func(x float64) float64 { return x }),
	"to_s":   ofValue(func(v any) any { return Text(v) }),
	"is_nil": ofValue(func(v any) any { return v == nil }),
	"len": ofValue(func(v any) any {
		if list, is := v.([]any); is {
			return float64(len(list))
		}
		return float64(utf8.RuneCountInString(Text(v)))
	}),
}
