package report

import (
	"cmp"
	"slices"

	"cantus/internal/generic/lists"
	"cantus/planner"
	"cantus/schema"
)

// data is what the page's script reads. Works share most of their standings,
// shares and events, so each of those is written once and named by its index.
type data struct {
	// Recipient is the ID of the party that the page is for.
	Recipient   string       `json:"recipient,omitempty"`
	Kinds       []kind       `json:"kinds"`
	Registries  []registry   `json:"registries"`
	Parties     []party      `json:"parties"`
	Works       []work       `json:"works"`
	Standings   []standing   `json:"standings"`
	Credits     []credit     `json:"credits"`
	Collections []collection `json:"collections"`
	Events      []event      `json:"events"`
	Occasions   []occasion   `json:"occasions"`
}

type registry struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	// Rehearsal says in what way the registry is not the real one, or is empty.
	Rehearsal string `json:"rehearsal,omitempty"`
}

type party struct {
	ID      string `json:"id"`
	Name    string `json:"name"`
	Society string `json:"society,omitempty"`
	IPI     string `json:"ipi,omitempty"`
	Facts   []fact `json:"facts,omitempty"`
}

type work struct {
	Code  string `json:"code"`
	Title string `json:"title"`
	ISWC  string `json:"iswc,omitempty"`
	// Progress sums up the standings, which are in the order of the registries.
	Progress  progress `json:"progress"`
	Standings []int    `json:"standings"`
	Removed   bool     `json:"removed,omitempty"`
	// SharesUnknown means that the credits and collections have no figures.
	SharesUnknown bool   `json:"sharesUnknown,omitempty"`
	Credits       []int  `json:"credits,omitempty"`
	Collections   []int  `json:"collections,omitempty"`
	Facts         []fact `json:"facts,omitempty"`
	History       []int  `json:"history,omitempty"`
	// Earlier counts the events that History leaves out.
	Earlier int `json:"earlier,omitempty"`
}

type standing struct {
	Kind      string `json:"kind"`
	Reason    string `json:"reason,omitempty"`
	Attention bool   `json:"attention,omitempty"`
}

// fact is a detail of a work or a party. A search looks in those of a work.
type fact struct {
	Name   string   `json:"name"`
	Values []string `json:"values"`
}

// table numbers distinct values in the order in which it is given them.
type table[T comparable] struct {
	rows    []T
	numbers map[T]int
}

func newTable[T comparable]() *table[T] { return &table[T]{rows: []T{}, numbers: map[T]int{}} }

func (t *table[T]) number(row T) int {
	n, known := t.numbers[row]
	if !known {
		n = len(t.rows)
		t.numbers[row] = n
		t.rows = append(t.rows, row)
	}
	return n
}

// builder turns a report into data.
type builder struct {
	*Report
	wording      *wording
	partyNumbers map[*schema.Party]int
	standings    *table[standing]
	credits      *table[credit]
	collections  *table[collection]
	occasions    *table[occasion]
	events       []event
	eventNumbers map[*Event]int
	// territories remembers the name of each set of countries, which is slow to find.
	territories map[schema.Countries]string
}

func newData(r *Report) *data {
	b := &builder{
		Report: r, wording: newWording(r), partyNumbers: map[*schema.Party]int{},
		standings: newTable[standing](), credits: newTable[credit](), collections: newTable[collection](),
		occasions: newTable[occasion](), events: []event{}, eventNumbers: map[*Event]int{}, territories: map[schema.Countries]string{},
	}
	d := &data{Kinds: kinds, Registries: []registry{}, Parties: []party{}, Works: make([]work, len(r.Standings.Rows))}
	if r.Recipient != nil {
		d.Recipient = r.Recipient.Label
	}
	for _, at := range r.Standings.Registries {
		d.Registries = append(d.Registries, newRegistry(at))
	}
	for i, p := range r.Parties {
		b.partyNumbers[p] = i
		d.Parties = append(d.Parties, newParty(p))
	}
	for i := range r.Standings.Rows {
		d.Works[i] = b.work(&r.Standings.Rows[i])
	}
	d.Standings = b.standings.rows
	d.Credits = b.credits.rows
	d.Collections = b.collections.rows
	d.Events = b.events
	d.Occasions = b.occasions.rows
	return d
}

// The ways in which a registry is not the real one.
const (
	simulated  = "simulated"
	testSystem = "test system"
)

func newRegistry(at planner.Registry) registry {
	r := registry{ID: at.Scope.Provider, Name: cmp.Or(at.Title, at.Scope.Provider)}
	switch {
	case at.IsSimulated():
		r.Rehearsal = simulated
	case at.Realm != planner.Production:
		r.Rehearsal = testSystem
	}
	return r
}

func newParty(p *schema.Party) party {
	name := p.String()
	if p.Unknown && p.FullName() == "" {
		name = "Unknown party"
	}
	return party{ID: p.Label, Name: name, Society: societyName(p.Society), IPI: string(p.IPI), Facts: stated(
		fact{"IPI name number", []string{string(p.IPI)}},
		fact{"Performing society", []string{societyName(p.Society)}},
		fact{"Mechanical society", []string{societyName(p.MechanicalSociety)}},
		fact{"Sync society", []string{societyName(p.SyncSociety)}},
	)}
}

// societyName is empty also for NS, which is CISAC's name for no society.
func societyName(society schema.Society) string {
	if society.Name() == "NS" {
		return ""
	}
	return society.Name()
}

func (b *builder) work(row *planner.StandingRow) work {
	w := work{Code: row.Code, Title: row.Title, ISWC: string(row.ISWC), Standings: make([]int, len(row.At)), Removed: row.Work == nil}
	for i := range row.At {
		w.Standings[i] = b.standings.number(b.standing(row, i))
	}
	if row.Work != nil {
		w.Facts = workFacts(row.Work)
		b.addShares(&w, row.Work)
	}
	w.Progress = progressOf(row.At, w.SharesUnknown)
	b.addHistory(&w)
	return w
}

func workFacts(w *schema.Work) []fact {
	var titles []string
	for _, title := range w.AlternateTitles {
		titles = append(titles, title.Title)
	}
	var performers []string
	for _, name := range w.Performers {
		performers = append(performers, name.String())
	}
	for _, recording := range w.Recordings {
		performers = lists.AppendNew(performers, recording.Artist)
	}
	var numbers []string
	for _, number := range w.WorkNumbers {
		numbers = append(numbers, number.String())
	}
	return stated(
		fact{"Other titles", lists.AppendNew(titles, w.SOCANTitle)},
		fact{"Performed by", performers},
		fact{"Duration", []string{w.Duration.String()}},
		fact{"Recording codes (ISRC)", slices.Clone(w.AllISRCs())},
		fact{"Societies’ work numbers", numbers},
		fact{"Tags", slices.Clone(w.Tags)},
		fact{"Notes", []string{w.Notes}},
	)
}

// stated removes the empty values of facts, and then the facts that have none.
func stated(facts ...fact) (kept []fact) {
	for _, f := range facts {
		f.Values = slices.DeleteFunc(f.Values, func(value string) bool { return value == "" })
		if len(f.Values) > 0 {
			kept = append(kept, f)
		}
	}
	return kept
}
