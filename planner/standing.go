package planner

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"cantus/internal/generic/parallel"
	"cantus/schema"
	"cantus/state"
)

// StandingStatus is how a work stands at one provider, in a word.
type StandingStatus string

// The statuses of a work's standing.
const (
	// StandingExcluded is a work that is not meant for the provider.
	StandingExcluded StandingStatus = "excluded"
	// StandingHeld is one that is meant for it, but breaks one of its rules.
	StandingHeld StandingStatus = "held"
	// StandingPending means that the work as declared is not known to have been delivered.
	StandingPending StandingStatus = "pending"
	// StandingSent means that this revision was delivered, and has no verdict.
	StandingSent     StandingStatus = "sent"
	StandingAccepted StandingStatus = "accepted"
	StandingRejected StandingStatus = "rejected"
	StandingConflict StandingStatus = "conflict"
	// StandingDrifted means that the registry holds something else.
	StandingDrifted StandingStatus = "drifted"
	// StandingManual is a work for which a person has a step to take.
	StandingManual StandingStatus = "manual"
	// StandingUnknown is given only for a past time, of which state has kept too little.
	StandingUnknown StandingStatus = "unknown"
)

// StandingStatuses returns the statuses, in the order in which they are counted.
func StandingStatuses() []StandingStatus {
	return []StandingStatus{
		StandingAccepted, StandingSent, StandingPending, StandingHeld, StandingRejected, StandingConflict, StandingDrifted, StandingManual,
		StandingUnknown, StandingExcluded,
	}
}

// WorkStanding is how one work stands at one provider.
type WorkStanding struct {
	Status StandingStatus `json:"status"`
	// Reason is in the registry's words, if the status is its answer.
	Reason string `json:"reason"`
	// Code is the registry's own code for that answer, such as RJ or 102.
	Code string `json:"code,omitempty"`
	// Step names the open step of a work whose status is manual.
	Step string `json:"step,omitempty"`
	// NeedsPerson means that neither waiting nor a routine apply will put things right.
	NeedsPerson bool `json:"needs_person,omitempty"`
	// WouldPass marks an excluded work that breaks none of the provider's rules.
	WouldPass bool `json:"would_pass,omitempty"`
}

// StandingRow is a work with its standing at every provider.
type StandingRow struct {
	// Work is nil for a work that is no longer declared, but is not yet withdrawn everywhere.
	Work *schema.Work
	WorkName
	// ISWC is the one that was assigned or declared or, failing both, acknowledged.
	ISWC schema.ISWC
	// At is in the order of the registries.
	At []WorkStanding
}

// WorkName is what a reader knows a work by.
type WorkName struct {
	Address string `json:"address"`
	Code    string `json:"code"`
	Title   string `json:"title"`
}

// Standings is how every work stands at every provider.
type Standings struct {
	Registries []Registry
	// Rows are the declared works in the catalogue's order, and then the others.
	Rows []StandingRow
	// Steps are the open manual steps, in the order of the registries.
	Steps [][]ManualStep

	// brokenRules are each registry's [account.brokenRules], where those are known.
	brokenRules []map[string][]brokenRule
}

// ByProvider returns a row's standings by the name of their provider.
func (s *Standings) ByProvider(row StandingRow) map[string]WorkStanding {
	named := make(map[string]WorkStanding, len(row.At))
	for i, standing := range row.At {
		named[s.Registries[i].Scope.Provider] = standing
	}
	return named
}

// Standings works out how the works stand, from the catalogue and state alone.
// It makes no request and changes nothing.
func (p *Planner) Standings(ctx context.Context) (*Standings, error) {
	if err := p.load(ctx); err != nil {
		return nil, err
	}
	return newAssessment(p.Catalog, p.accounts).all()
}

// standing sums up how the works stand before a plan. It takes in the drift that
// the plan has just seen, which state does not have yet.
func (d *draft) standing(accounts []*account) ([]StandingSummary, error) {
	s := newAssessment(d.Catalog, accounts)
	for _, at := range s.providers {
		changed, compared := d.compared[at.account]
		if compared {
			isChanged := setOf(changed)
			at.knownUnchanged = func(w *schema.Work) bool {
				// The plan compared its views with the ISWCs that it expects, and not those of state.
				_, reassigned := d.assigned[w.Code]
				return d.selection.hasWork(w.Code) && !isChanged[w] && !reassigned
			}
		}
		for _, finding := range d.result.Findings {
			if finding.Provider == at.name() {
				at.addDrift(finding.Code, &state.Drift{Kind: finding.Kind, Note: finding.Note})
			}
		}
	}
	standings, err := s.all()
	if err != nil {
		return nil, err
	}
	return standings.Summaries(BriefSummary), nil
}

// assessment is the standing of a catalogue being worked out.
type assessment struct {
	resolver
	providers []*providerAssessment
	returned  returners
}

func newAssessment(c *schema.Catalog, accounts []*account) *assessment {
	s := &assessment{resolver: resolver{catalog: c, iswcSource: iswcSource(accounts)}, returned: returnersIn(accounts, mostReal(accounts))}
	for _, a := range accounts {
		s.providers = append(s.providers, newProviderAssessment(&s.resolver, a))
	}
	return s
}

// rowsAtOnce is enough works to make handing them to a processor worthwhile.
const rowsAtOnce = 512

func (s *assessment) all() (*Standings, error) {
	rows := make([]StandingRow, len(s.catalog.Works))
	for i, w := range s.catalog.Works {
		rows[i].Work = w
	}
	if err := s.fillAll(rows); err != nil {
		return nil, err
	}
	undeclared, err := s.undeclared()
	if err != nil {
		return nil, err
	}
	if err := s.fillAll(undeclared); err != nil {
		return nil, err
	}
	standings := &Standings{Rows: append(rows, undeclared...)}
	for _, at := range s.providers {
		standings.Registries = append(standings.Registries, at.registry)
		standings.Steps = append(standings.Steps, at.steps)
		standings.brokenRules = append(standings.brokenRules, at.brokenRules)
	}
	return standings, nil
}

// fillAll completes rows that have either their work or their name.
func (s *assessment) fillAll(rows []StandingRow) error {
	parts := slices.Collect(slices.Chunk(rows, rowsAtOnce))
	failures := make([]error, len(parts))
	parallel.Each(len(parts), func(i int) { failures[i] = s.fill(parts[i]) })
	return cmp.Or(failures...)
}

func (s *assessment) fill(rows []StandingRow) (err error) {
	width := len(s.providers)
	cells := make([]WorkStanding, len(rows)*width)
	for r := range rows {
		row := &rows[r]
		row.At = cells[r*width : (r+1)*width : (r+1)*width]
		if w := row.Work; w != nil {
			row.WorkName = WorkName{w.Address(), w.Code, w.Title}
			row.ISWC = w.ISWC
		}
	}
	for i, at := range s.providers {
		recorded := 0
		for r := range rows {
			row := &rows[r]
			summary, ok := at.ledger.Peek(row.Code)
			var record *state.Summary
			if ok {
				record = &summary
				recorded++
			}
			if at.account == s.iswcSource {
				// The ISWC that the database has comes before one that is only declared.
				assigned, _ := at.ledger.Peek(at.recordedCode(row.Code))
				row.ISWC = cmp.Or(assigned.ISWC, row.ISWC)
			}
			if row.At[i], err = at.standing(row.Code, row.Work, record); err != nil {
				return err
			}
		}
		at.recordsSeen.Add(int64(recorded))
	}
	for r := range rows {
		if row := &rows[r]; row.ISWC == "" {
			row.ISWC = s.returned.iswc(row.Code)
		}
	}
	return nil
}

// undeclared returns a row for each work that has left the catalogue, and that a
// registry still has. The declared works must have been filled in.
func (s *assessment) undeclared() ([]StandingRow, error) {
	found := map[string]StandingRow{}
	for _, at := range s.providers {
		for _, step := range at.steps {
			if step.Kind == state.WithdrawStep && s.catalog.Work(step.Subject) == nil {
				found[step.Subject] = StandingRow{WorkName: WorkName{step.Address, step.Subject, step.Title}}
			}
		}
		if int(at.recordsSeen.Load()) == at.ledger.Len() {
			continue
		}
		for _, code := range at.ledger.Codes() {
			if _, ok := found[code]; ok || s.catalog.Work(code) != nil || at.movesHere(code) {
				continue
			}
			record, err := at.ledger.Record(code)
			if err != nil {
				return nil, err
			}
			found[code] = StandingRow{WorkName: WorkName{record.Address, code, record.Sent.Title}}
		}
	}
	return slices.SortedFunc(maps.Values(found), func(x, y StandingRow) int { return cmp.Compare(x.Code, y.Code) }), nil
}
