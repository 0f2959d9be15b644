package contract

import (
	"context"
	"errors"
	"slices"
	"strings"

	"cantus/internal/codes"
	"cantus/planner"
	"cantus/providers/iswc"
	"cantus/schema"
)

// The samples are as long as a catalogue's values may be, to meet any limit.
const (
	sampleCode                = "SAMPLE-0000000000001"
	sampleISWC    schema.ISWC = "T9000000011"
	sampleIPI     schema.IPI  = "99999999919"
	longestReason             = 200
	// fullBatch is the default batch_size.
	fullBatch = 100
)

// taskTypes are those that a decision may repeat from the task that it answers.
var taskTypes = []string{"UpdateApproval", "MergeApproval", "DemergeApproval"}

// everyRequest makes each call of the provider, single and batch, with every
// field and every value of every enumeration.
func everyRequest() ([]request, error) {
	var requests []request
	for _, size := range []int{1, fullBatch} {
		r, err := newRecorder(&schema.Provider{Name: "iswc", Settings: []schema.Setting{{Name: "agency", Value: "021"}}}, size)
		if err != nil {
			return nil, err
		}
		ctx := context.Background()
		if err := errors.Join(r.submissions(ctx, size), r.searches(ctx, size), r.changes(ctx), r.tasks(ctx)); err != nil {
			return nil, err
		}
		requests = append(requests, r.requests...)
	}
	return requests, nil
}

// failure returns the error of a call whose result is of no interest.
func failure[T any](_ T, err error) error { return err }

func (r *recorder) submissions(ctx context.Context, size int) (err error) {
	for _, action := range []planner.Action{planner.Create, planner.Update} {
		views := make([]*schema.Work, fullBatch)
		for i := range views {
			views[i] = r.View(sampleWork(i))
			if action == planner.Update {
				views[i].ISWC = sampleISWC
			}
		}
		for batch := range slices.Chunk(views, size) {
			err = errors.Join(err, failure(r.Submit(ctx, action, batch)))
		}
	}
	return err
}

// sampleWork returns the barest of works for zero, and otherwise a full one
// with the nth value of each enumeration.
func sampleWork(n int) *schema.Work {
	nth := func(table codes.Table) string { return table.Codes[n%len(table.Codes)] }
	party := &schema.Party{IPI: sampleIPI}
	w := &schema.Work{Code: sampleCode, Title: "Sample", Category: nth(codes.Categories), Writers: []schema.Writer{{Party: party, Role: nth(codes.WriterRoles)}}}
	if n == 0 {
		return w
	}
	w.ISWC = sampleISWC
	w.ISRCs = []string{"CAAAA3000001"}
	w.BVLTR = nth(codes.CueUses)
	w.Instrumentation = []string{"PNO"}
	if kind := nth(codes.TitleTypes); kind != "OT" { // A second original title is refused offline.
		w.AlternateTitles = []schema.AlternateTitle{{Title: "Another sample", Type: kind}}
	}
	w.Performers = []schema.Name{{First: "First", Last: "Last"}, {Last: "Group"}}
	w.Publishers = []schema.Publisher{{Party: party, SubPublishers: []schema.SubPublisher{{Party: &schema.Party{IPI: "00000000199"}, Role: nth(codes.SubPublisherRoles)}}}}
	others := []schema.Ref{{ISWC: sampleISWC}}
	w.DerivedFrom = &schema.Derivation{Type: nth(codes.DerivationTypes), Sources: others, Titles: []string{"Source"}}
	w.Disambiguation = &schema.Disambiguation{Reason: nth(codes.DisambiguationReasons), From: others}
	return w
}

func (r *recorder) searches(ctx context.Context, size int) error {
	return errors.Join(
		failure(r.Search(ctx, slices.Repeat([]string{sampleCode}, size))),
		failure(r.Lookup(ctx, slices.Repeat([]schema.ISWC{sampleISWC}, size))),
		failure(r.Find(ctx, iswc.Query{Titles: []string{"Sample"}, Contributors: []schema.IPI{sampleIPI}})),
		failure(r.Find(ctx, iswc.Query{Titles: []string{"Sample"}})),
		failure(r.Find(ctx, iswc.Query{Contributors: []schema.IPI{sampleIPI}})),
	)
}

func (r *recorder) changes(ctx context.Context) error {
	return errors.Join(
		r.Delete(ctx, sampleCode, sampleISWC, "any reason in words"),
		r.Merge(ctx, sampleISWC, []schema.ISWC{sampleISWC}),
		r.Demerge(ctx, sampleISWC, sampleCode),
	)
}

func (r *recorder) tasks(ctx context.Context) error {
	var verdicts []planner.Verdict
	for _, status := range codes.DecisionStatuses.Codes {
		for _, kind := range taskTypes {
			for _, reason := range []string{"", strings.Repeat("x", longestReason)} {
				verdicts = append(verdicts, planner.Verdict{Task: planner.Task{Type: kind}, Decision: &schema.Decision{Task: 1, Status: status, Reason: reason}})
			}
		}
	}
	return errors.Join(
		failure(planner.Tasks(ctx, r, planner.TaskQuery{})),
		failure(planner.Tasks(ctx, r, planner.TaskQuery{Ours: true, Statuses: append([]string{"outstanding"}, codes.DecisionStatuses.Codes...)})),
		failure(r.Decide(ctx, verdicts)),
	)
}
