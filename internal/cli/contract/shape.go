package contract

import (
	"cmp"
	"encoding/json"
	"fmt"
	"path"
	"slices"

	"github.com/getkin/kin-openapi/openapi3"
)

// shape is all the schemas that one value must meet.
type shape struct {
	// name is that of the first of them that the definition names.
	name    string
	schemas []*openapi3.Schema
}

// shapeOf follows allOf, and of oneOf and anyOf the choice nearest the value.
func shapeOf(value any, refs ...*openapi3.SchemaRef) shape {
	return gather(refs, func(choices openapi3.SchemaRefs) *openapi3.SchemaRef {
		fit := func(ref *openapi3.SchemaRef) int { return gather(openapi3.SchemaRefs{ref}, nil).fit(value) }
		return slices.MaxFunc(choices, func(a, b *openapi3.SchemaRef) int { return cmp.Compare(fit(a), fit(b)) })
	})
}

// gather visits each schema once, since schemas may include each other.
func gather(refs openapi3.SchemaRefs, choose func(openapi3.SchemaRefs) *openapi3.SchemaRef) (s shape) {
	for refs = slices.Clone(refs); len(refs) > 0; refs = refs[1:] {
		ref := refs[0]
		if ref == nil || ref.Value == nil || slices.Contains(s.schemas, ref.Value) {
			continue
		}
		if s.name == "" && ref.Ref != "" {
			s.name = path.Base(ref.Ref)
		}
		s.schemas = append(s.schemas, ref.Value)
		refs = append(refs, ref.Value.AllOf...)
		for _, choices := range []openapi3.SchemaRefs{ref.Value.OneOf, ref.Value.AnyOf} {
			if choose != nil && len(choices) > 0 {
				refs = append(refs, choose(choices))
			}
		}
	}
	return s
}

// fit scores how like a value the shape is, without looking inside members.
func (s shape) fit(value any) (score int) {
	for _, schema := range s.schemas {
		if !permits(schema, value) || !lists(schema, value) {
			return -1
		}
	}
	members, _ := value.(map[string]any)
	for name := range s.properties() {
		if _, ok := members[name]; ok {
			score++
		}
	}
	return score
}

func (s shape) is(kind string) bool {
	return slices.ContainsFunc(s.schemas, func(schema *openapi3.Schema) bool { return schema.Type.Includes(kind) })
}

func (s shape) items() (refs openapi3.SchemaRefs) {
	for _, schema := range s.schemas {
		refs = append(refs, schema.Items)
	}
	return refs
}

func (s shape) properties() map[string]openapi3.SchemaRefs {
	all := map[string]openapi3.SchemaRefs{}
	for _, schema := range s.schemas {
		for name, ref := range schema.Properties {
			all[name] = append(all[name], ref)
		}
	}
	return all
}

// open reports whether other properties are allowed in so many words. Where a
// definition is silent they are legal, but the service would ignore them.
func (s shape) open() bool {
	return slices.ContainsFunc(s.schemas, func(schema *openapi3.Schema) bool {
		others := schema.AdditionalProperties
		return others.Schema != nil || others.Has != nil && *others.Has
	})
}

func (s shape) readOnly() bool {
	return slices.ContainsFunc(s.schemas, func(schema *openapi3.Schema) bool { return schema.ReadOnly })
}

// kindOf returns a value's type. Cantus sends no fraction.
func kindOf(value any) string {
	switch value.(type) {
	case map[string]any:
		return openapi3.TypeObject
	case []any:
		return openapi3.TypeArray
	case string:
		return openapi3.TypeString
	case json.Number:
		return openapi3.TypeInteger
	case bool:
		return openapi3.TypeBoolean
	}
	return openapi3.TypeNull
}

func permits(schema *openapi3.Schema, value any) bool {
	kind := kindOf(value)
	return schema.Type.Permits(kind) || kind == openapi3.TypeInteger && schema.Type.Includes(openapi3.TypeNumber)
}

func enumeration(schema *openapi3.Schema) (texts []string) {
	for _, value := range schema.Enum {
		texts = append(texts, fmt.Sprint(value))
	}
	return texts
}

func lists(schema *openapi3.Schema, value any) bool {
	return len(schema.Enum) == 0 || slices.Contains(enumeration(schema), fmt.Sprint(value))
}
