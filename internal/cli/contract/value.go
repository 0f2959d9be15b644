package contract

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"
)

// value checks a JSON value. The library's validator would stop short of this:
// it lets unknown properties pass, and takes one in another case for two faults.
func (c *checker) value(subject string, value any, defined shape) {
	for _, schema := range defined.schemas {
		if !permits(schema, value) {
			c.mismatch(subject, "is sent as %s, and the definition has %s", kindOf(value), strings.Join(schema.Type.Slice(), " or "))
			return
		}
	}
	switch value := value.(type) {
	case map[string]any:
		// A named type is at fault once, however many operations use it.
		c.object(cmp.Or(defined.name, subject), value, defined)
	case []any:
		c.array(subject, value, defined)
	default:
		for _, schema := range defined.schemas {
			c.scalar(subject, value, schema)
		}
	}
}

func (c *checker) object(subject string, members map[string]any, defined shape) {
	properties := defined.properties()
	if len(properties) == 0 && !defined.open() {
		c.mismatch(subject, "has no properties in the definition, so it cannot be checked")
		return
	}
	sent := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(members)) {
		member := subject + "." + name
		known, ok := spelt(c, member, name, properties)
		switch property := shapeOf(members[name], properties[known]...); {
		case !ok && !defined.open():
			c.mismatch(member, "is not in the definition")
		case property.readOnly():
			c.mismatch(member, "is read-only in the definition")
		case ok:
			c.value(member, members[name], property)
		}
		sent[known], sent[name] = true, true
	}
	for _, schema := range defined.schemas {
		for _, name := range schema.Required {
			if !sent[name] && !shapeOf(nil, properties[name]...).readOnly() {
				c.mismatch(subject+"."+name, "is required, and is not always sent")
			}
		}
	}
}

func (c *checker) array(subject string, items []any, defined shape) {
	for _, schema := range defined.schemas {
		if n := uint64(len(items)); n < schema.MinItems {
			c.mismatch(subject, "may have fewer items than the definition's least, %d", schema.MinItems)
		} else if schema.MaxItems != nil && n > *schema.MaxItems {
			c.mismatch(subject, "may have more items than the definition's most, %d", *schema.MaxItems)
		}
	}
	for _, item := range items {
		c.value(subject+"[]", item, shapeOf(item, defined.items()...))
	}
}

func (c *checker) scalar(subject string, value any, schema *openapi3.Schema) {
	if !lists(schema, value) {
		c.mismatch(subject, "may be %q, which is not among the definition's %s", fmt.Sprint(value), strings.Join(enumeration(schema), ", "))
		return
	}
	if number, ok := value.(json.Number); ok {
		value, _ = number.Float64() // It was read as one.
	}
	limits := openapi3.Schema{
		Type: schema.Type, Format: schema.Format, Pattern: schema.Pattern, MinLength: schema.MinLength, MaxLength: schema.MaxLength,
		Min: schema.Min, Max: schema.Max, ExclusiveMin: schema.ExclusiveMin, ExclusiveMax: schema.ExclusiveMax,
	}
	if err := limits.VisitJSON(value); err != nil {
		reason := err.Error()
		if broken, ok := errors.AsType[*openapi3.SchemaError](err); ok {
			reason = broken.Reason
		}
		c.mismatch(subject, "may break a limit of the definition: %s", reason)
	}
}
