package contract

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/getkin/kin-openapi/openapi2"
	"github.com/getkin/kin-openapi/openapi2conv"
	"github.com/getkin/kin-openapi/openapi3"
	"go.yaml.in/yaml/v4"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// A definition of a dozen operations is far within both limits.
const (
	maxDefinitionSize  = 8 << 20
	maxDefinitionDepth = 100
)

// readDefinition reads OpenAPI 3 or Swagger 2, as JSON or YAML.
func readDefinition(r io.Reader) (*openapi3.T, error) {
	data, err := io.ReadAll(io.LimitReader(transform.NewReader(r, unicode.BOMOverride(transform.Nop)), maxDefinitionSize+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxDefinitionSize {
		return nil, fmt.Errorf("it is larger than %d MiB", maxDefinitionSize>>20)
	}
	// Read plainly first, which is where YAML limits the expansion of aliases.
	var plain any
	if json.Valid(data) {
		err = json.Unmarshal(data, &plain)
	} else {
		err = yaml.Unmarshal(data, &plain)
	}
	if err != nil {
		return nil, fmt.Errorf("it is neither JSON nor YAML: %w", err)
	}
	if plain, err = tidy(plain, 0); err != nil {
		return nil, err
	}
	top, _ := plain.(map[string]any)
	if top["paths"] == nil || top["openapi"] == nil && top["swagger"] == nil {
		return nil, errors.New("it is not an OpenAPI 3 or Swagger 2 definition with paths; the developer portal offers one under API definition")
	}
	return parse(top)
}

// tidy returns a value as JSON has it, and without nulls, which the library
// does not expect. It refuses deep nesting, and references out of the file.
func tidy(value any, depth int) (_ any, err error) {
	if depth > maxDefinitionDepth {
		return nil, fmt.Errorf("it is nested more than %d deep", maxDefinitionDepth)
	}
	switch value := value.(type) {
	case []any:
		value = slices.DeleteFunc(value, func(item any) bool { return item == nil })
		for i := 0; i < len(value) && err == nil; i++ {
			value[i], err = tidy(value[i], depth+1)
		}
		return value, err
	case map[any]any: // A YAML key may be a number, as a status is.
		return tidyObject(value, depth)
	case map[string]any:
		return tidyObject(value, depth)
	}
	return value, nil
}

func tidyObject[Key comparable](members map[Key]any, depth int) (_ map[string]any, err error) {
	object := make(map[string]any, len(members))
	for key, member := range members {
		if member == nil {
			continue
		}
		if object[fmt.Sprint(key)], err = tidy(member, depth+1); err != nil {
			return nil, err
		}
	}
	if ref, ok := object["$ref"].(string); ok && !strings.HasPrefix(ref, "#") {
		return nil, fmt.Errorf("it refers to %q, and references outside the file are not followed", ref)
	}
	return object, nil
}

// parse does not validate: exports often break rules that do not matter here.
// The library's loader reads no other file or URL unless it is told that it may.
func parse(top map[string]any) (*openapi3.T, error) {
	// Versions are text, and YAML reads 2.0 as a number.
	swagger := top["swagger"] != nil
	delete(top, "swagger")
	delete(top, "info")
	if !swagger {
		top["openapi"] = fmt.Sprint(top["openapi"])
	}
	data, err := json.Marshal(top)
	if err != nil {
		return nil, err
	}
	if !swagger {
		return openapi3.NewLoader().LoadFromData(data)
	}
	var old openapi2.T
	if err := json.Unmarshal(data, &old); err != nil {
		return nil, err
	}
	return openapi2conv.ToV3(&old)
}
