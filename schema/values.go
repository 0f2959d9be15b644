package schema

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/zclconf/go-cty/cty"
)

// asText reads one line of text, or a number as its digits.
func asText(v cty.Value) (string, error) {
	switch v.Type() {
	case cty.Number:
		return v.AsBigFloat().Text('f', -1), nil
	case cty.String:
	default:
		return "", fmt.Errorf("text in quotes is needed here, not a %s", v.Type().FriendlyName())
	}
	text := strings.TrimSpace(v.AsString())
	if utf8.RuneCountInString(text) > maxTextLength {
		return "", fmt.Errorf("text can be at most %d characters long", maxTextLength)
	}
	for _, r := range text {
		if unicode.IsControl(r) || r == utf8.RuneError {
			return "", fmt.Errorf("text must be one line, without control or damaged characters; this has %U", r)
		}
	}
	if text == "" {
		return "", errors.New("the text is empty")
	}
	return text, nil
}

// asCode reads text whose leading zeros matter.
func asCode(v cty.Value) (string, error) {
	if v.Type() == cty.Number {
		return "", errors.New(`a code is text, and a number loses its leading zeros: put it in quotes, as in "061758"`)
	}
	return asText(v)
}

func asBool(v cty.Value) (bool, error) {
	if v.Type() != cty.Bool {
		return false, errors.New("true or false is needed here, without quotes")
	}
	return v.True(), nil
}

// asShare reads a share from text or a number. HCL's numbers are binary, with
// 512 bits; the decimal that one stands for is the one within 2^-400 of it.
func asShare(v cty.Value) (Share, error) {
	if v.Type() != cty.Number {
		return parsed(ParseShare)(v)
	}
	number := v.AsBigFloat()
	if approximate, _ := number.Float64(); approximate >= 0 && approximate <= 100 {
		share := Share(approximate*float64(Percent) + 0.5)
		gap := new(big.Float).SetPrec(512).Mul(number, big.NewFloat(float64(Percent)))
		if gap.Sub(gap, big.NewFloat(float64(share))); gap.Sign() == 0 || gap.MantExp(nil) < -400 {
			return share, nil
		}
	}
	return 0, fmt.Errorf("a share is a number from 0 to 100 with at most %d decimals, which %s is not", shareDecimals, number.Text('g', 10))
}

// parsed reads text, then parses it.
func parsed[T any](parse func(string) (T, error)) func(cty.Value) (T, error) {
	return func(v cty.Value) (zero T, _ error) {
		text, err := asText(v)
		if err != nil {
			return zero, err
		}
		return parse(text)
	}
}

// asLabel reads a reference to a block of the given kind.
func asLabel(kind string, v cty.Value) (string, error) {
	if v.Type() == referenceType {
		if ref := v.EncapsulatedValue().(*reference); ref.kind == kind {
			return ref.label, nil
		}
	}
	return "", fmt.Errorf("a reference like %s.example is needed here, without quotes", kind)
}

// asRef reads a reference to a work, or an ISWC.
func asRef(v cty.Value) (ref Ref, err error) {
	if v.Type() == cty.String {
		ref.ISWC, err = parsed(ParseISWC)(v)
	} else {
		ref.Label, err = asLabel("work", v)
	}
	return ref, err
}

func asProviderName(v cty.Value) (string, error) {
	name, err := asText(v)
	return strings.ToLower(name), err
}
