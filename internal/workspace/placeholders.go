package workspace

import (
	"fmt"
	"slices"
	"strings"
	"testing/fstest"

	"cantus/internal/catalog/scaffold"
	"cantus/planner"
	"cantus/schema"
)

// placeholder is something that is still as a new catalogue has it.
type placeholder struct {
	place schema.Place
	what  string
}

// checkPlaceholders warns once of all that production would be told from the
// starter catalogue. It cannot refuse, since any of that could be somebody's own.
func (w *Workspace) checkPlaceholders() []schema.Problem {
	var production []string
	for _, provider := range w.Providers {
		if registry := provider.Registry(); registry.Realm == planner.Production {
			production = append(production, registry.Scope.Provider)
		}
	}
	if production == nil {
		return nil
	}
	starter := loadStarter()
	found := slices.Concat(
		placeholderSettings(w.Catalog, starter, production),
		placeholderParties(w.Catalog, starter),
		placeholderWorks(w.Catalog, starter, production),
	)
	if len(found) == 0 {
		return nil
	}
	list := make([]string, len(found))
	for i, p := range found {
		list[i] = fmt.Sprintf("%s (%s)", p.what, p.place.File)
	}
	return []schema.Problem{found[0].place.Warnf("Placeholders in production",
		"These are still as `cantus init` or `cantus import` wrote them: %s. Replace them with your own before you apply.", strings.Join(list, ", "))}
}

// loadStarter reads files that are built in, and that a test shows to be sound.
func loadStarter() *schema.Catalog {
	files, _ := scaffold.Starter(ProviderTypes())
	folder := fstest.MapFS{}
	for _, file := range files {
		folder[file.Name] = &fstest.MapFile{Data: file.Content}
	}
	starter, _ := schema.Load(folder, schema.Options{})
	return starter
}

func placeholderSettings(catalog, starter *schema.Catalog, production []string) (found []placeholder) {
	for _, block := range catalog.Providers {
		i := slices.IndexFunc(starter.Providers, func(sample *schema.Provider) bool { return sample.Type() == block.Type() })
		if i < 0 || !slices.Contains(production, block.Name) {
			continue
		}
		providerType := ProviderTypes().Of(block)
		for _, sample := range starter.Providers[i].Settings {
			if providerType.Setting(sample.Name).Placeholder && strings.EqualFold(block.Get(sample.Name), sample.Value) {
				found = append(found, placeholder{block.Place.At(sample.Name), fmt.Sprintf("%s = %q", sample.Name, sample.Value)})
			}
		}
	}
	return found
}

func placeholderParties(catalog, starter *schema.Catalog) (found []placeholder) {
	for _, party := range catalog.Parties {
		for _, sample := range starter.Parties {
			if strings.EqualFold(party.FullName(), sample.FullName()) {
				found = append(found, placeholder{party.Place, fmt.Sprintf("the name %q", sample.FullName())})
			}
			if party.IPI != "" && party.IPI == sample.IPI {
				found = append(found, placeholder{party.Place.At("ipi"), fmt.Sprintf("the IPI number %s of %s", sample.IPI, party.Address())})
			}
		}
	}
	return found
}

// placeholderWorks does not go by a title alone, which a real song may have.
func placeholderWorks(catalog, starter *schema.Catalog, production []string) (found []placeholder) {
	for _, sample := range starter.Works {
		if work := catalog.WorkAnyCase(sample.Code); work != nil && slices.ContainsFunc(production, work.RegistersWith) {
			found = append(found, placeholder{work.Place.At("code"), fmt.Sprintf("the code %s of %s", sample.Code, work.Address())})
		}
		if work := catalog.WorkLabelled(sample.Label); work != nil && work.Title == sample.Title && slices.ContainsFunc(production, work.RegistersWith) {
			found = append(found, placeholder{work.Place.At("title"), fmt.Sprintf("the title %q", sample.Title)})
		}
	}
	return found
}
