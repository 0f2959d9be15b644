package planner_test

import (
	"cantus/planner"
	"cantus/schema"
	"cantus/state"
)

// fullPlan is what testdata/v1/every-field.plan holds.
func fullPlan() *planner.Plan {
	place := schema.Place{File: "songs.hcl", Line: 12}
	edited := planner.Finding{
		Provider: "iswc", Address: "work.harbour", Code: "NS0003", Title: "Harbour Lights", Kind: state.Edited,
		Differences: []schema.Difference{{Path: "title", Before: "Harbour Lights", After: "HARBOR LIGHTS"}}, Note: "Seen by a search.",
	}
	plain := func(code, title string) *schema.Work {
		return &schema.Work{Code: code, Title: title, ISWC: "T0000000010"}
	}
	duplicate := []schema.Difference{{Path: "duplicate", Before: "T0000000021"}}
	return &planner.Plan{
		Options: planner.Options{Refresh: planner.RefreshAll, Targets: []string{"work.aurora"}},
		Catalog: "5f1d7c0a",
		Providers: []planner.ProviderPlan{
			{
				Registry: planner.Registry{Scope: state.Scope{Provider: "iswc", Environment: "uat", Account: "101"}, Title: "ISWC Database", Realm: planner.Test, BatchSize: 100, RequestsPerMinute: 10},
				Requests: 6, Read: 4, Unread: 2, State: "9b2e41d7",
			},
			{
				Registry: planner.Registry{Scope: state.Scope{Provider: "socan", Environment: "production", Account: "9999999"}, Title: "SOCAN", Realm: planner.Production, Files: true, BatchSize: 5000},
				Requests: 1, State: "03c8aa65",
			},
		},
		Changes: []*planner.Change{
			{Provider: "iswc", Address: "work.old", Code: "NS0007", Title: "Old", Action: planner.Forget, Note: "It stays registered."},
			{Provider: "iswc", Address: "decision.4711", Action: planner.Decide, Sends: true, Differences: []schema.Difference{{Path: "status", Before: "outstanding", After: "approved"}}},
			{Provider: "iswc", Address: "merge.demos", Code: "NS0006", Action: planner.Demerge, Sends: true, Differences: duplicate},
			{Provider: "iswc", Address: "work.frost", Code: "NS0005", Title: "First Frost", Action: planner.Adopt, View: plain("NS0005", "First Frost")},
			{Provider: "iswc", Address: "work.aurora", Code: "NS0001", Title: "Aurore boréale", Action: planner.Create, Sends: true, Wave: 1, View: fullWork(), Place: place},
			{Provider: "iswc", Address: "work.harbour", Code: "NS0003", Title: "Harbour Lights", Action: planner.Update, Sends: true, View: plain("NS0003", "Harbour Lights"), Drift: &edited},
			{Provider: "iswc", Address: "merge.takes", Code: "NS0001", Action: planner.Merge, Sends: true, Differences: []schema.Difference{{Path: "duplicate", After: "T0000000032"}}},
			{Provider: "iswc", Address: "work.slip", Code: "NS0002", Title: "Slip", Action: planner.Delete, Sends: true, Note: "Reason: clerical error."},
			{Provider: "socan", Address: "work.slip", Code: "NS0002", Title: "Slip", Action: planner.Manual, Note: "Ask its staff."},
			{Provider: "socan", Address: "work.harbour", Code: "NS0003", Title: "Harbour Lights", Action: planner.Update, Sends: true, View: plain("NS0003", "HARBOUR LIGHTS"), Differences: []schema.Difference{
				{Path: "writer Ada Roy", Before: "25", After: "30", Holder: "writer Ada Roy", Gain: share("5")},
				{Path: "writer Ada Roy society", Before: "BMI", After: "SOCAN", Party: "Ada Roy", Field: "society"},
			}},
		},
		Findings: []planner.Finding{edited},
		Warnings: []schema.Problem{place.Warnf("Likely duplicate", "Two works look alike.")},
	}
}

func fullWork() *schema.Work {
	publisher := &schema.Party{Name: "North Star Music", IPI: "00000000493", Society: "101", Code: "P001"}
	return &schema.Work{
		Code: "NS0001", Title: "Aurore boréale", SOCANTitle: "AURORE", ISWC: schema.PendingISWC, ISRCs: []string{"CAAAA2600001"},
		Duration: 210, Category: "DOM", BVLTR: "Theme", Instrumentation: []string{"SQT"},
		AlternateTitles: []schema.AlternateTitle{{Title: "Northern Lights", Type: "TT"}},
		Performers:      []schema.Name{{First: "June", Last: "Okafor"}},
		Writers: []schema.Writer{{
			Party: &schema.Party{KnownAs: "Ada Roy", FirstName: "ADA", LastName: "ROY", IPI: "00000000199", Group: true},
			Role:  "CA", Share: share("50"), Publishers: []*schema.Party{publisher},
		}},
		Publishers: []schema.Publisher{
			{Party: publisher, Role: "E", Share: share("33.33"), Controlled: true, SubPublishers: []schema.SubPublisher{
				{Party: &schema.Party{Name: "South Star Songs"}, Role: "SE", Territory: "US", Share: share("25")},
			}},
			{Party: &schema.Party{Unknown: true}, Share: share("16.67")},
		},
		Origin:         &schema.Origin{Purpose: "LIB", ProductionTitle: "Winter", Library: "North Star", CDIdentifier: "NS01", Cut: "3"},
		PublicDomain:   &schema.PublicDomain{OriginalTitle: "À la claire fontaine", Writers: []schema.Name{{Last: "Traditional"}}},
		DerivedFrom:    &schema.Derivation{Type: "Excerpt", Sources: []schema.Ref{{Code: "NS0004", ISWC: schema.PendingISWC}}, Titles: []string{"Aurora"}},
		Disambiguation: &schema.Disambiguation{Reason: "DIT", From: []schema.Ref{{ISWC: "T0000000043"}}},
	}
}

func share(text string) schema.Share {
	parsed, err := schema.ParseShare(text)
	if err != nil {
		panic(err)
	}
	return parsed
}
