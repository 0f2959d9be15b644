package planner

import (
	"bufio"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"cantus/schema"
	"cantus/state"
)

// A plan file is JSON Lines: a planHeader, then a Change on each line. It
// matchesRecord no secret, and nothing in it is ever sent: to apply it is to make the
// plan again and find the same changes.
const (
	planFormat        = "cantus plan"
	planFormatVersion = 2
)

type planHeader struct {
	Format        string `json:"format"`
	FormatVersion int    `json:"format_version"`
	Changes       int    `json:"changes"`
	Plan          *Plan  `json:"plan"`
}

// ErrStale is in the error for a saved plan that no longer holds.
var ErrStale = errors.New("the plan is stale")

// Save writes a plan that this planner has made.
func (p *Planner) Save(w io.Writer, plan *Plan) error {
	saved := *plan
	saved.Providers = slices.Clone(plan.Providers)
	for i, a := range p.accounts {
		saved.Providers[i].State = a.ledger.Fingerprint()
	}
	out := bufio.NewWriter(w)
	encoder := json.NewEncoder(out)
	if err := encoder.Encode(planHeader{planFormat, planFormatVersion, len(plan.Changes), &saved}); err != nil {
		return err
	}
	for _, c := range plan.Changes {
		if err := encoder.Encode(c); err != nil {
			return err
		}
	}
	return out.Flush()
}

// ReadPlan reads what [Planner.Save] wrote.
func ReadPlan(r io.Reader) (*Plan, error) {
	decoder := json.NewDecoder(r)
	var header planHeader
	switch err := decoder.Decode(&header); {
	case header.Format == planFormat && header.FormatVersion > planFormatVersion:
		return nil, fmt.Errorf("the plan has format version %d, and this Cantus reads up to %d; upgrade Cantus, or plan again", header.FormatVersion, planFormatVersion)
	case err != nil || header.Format != planFormat || header.FormatVersion < 1 || header.Changes < 0 || header.Plan == nil:
		return nil, errors.New("not a saved plan, or a damaged one; `cantus plan --out FILE` makes one")
	}
	for i := range header.Changes {
		c := new(Change)
		if err := decoder.Decode(c); err != nil {
			return nil, fmt.Errorf("the plan is damaged or cut short (%w); plan again", err)
		}
		if err := header.Plan.check(c); err != nil {
			return nil, fmt.Errorf("the plan is damaged: change %d %w; plan again", i+1, err)
		}
		header.Plan.Changes = append(header.Plan.Changes, c)
	}
	if _, err := decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, errors.New("the plan is damaged: it has more lines than it should; plan again")
	}
	header.Plan.savedEndpoints = header.FormatVersion >= 2
	return header.Plan, nil
}

// check says what is wrong with a change that no planner could have made.
func (p *Plan) check(c *Change) error {
	switch {
	case !slices.Contains([]Action{Create, Update, Delete, Adopt, Forget, Merge, Demerge, Decide, Manual, Move}, c.Action):
		return fmt.Errorf("has an unknown action, %q", c.Action)
	case !slices.ContainsFunc(p.Providers, func(x ProviderPlan) bool { return x.Registry.Scope.Provider == c.Provider }):
		return fmt.Errorf("has an unknown provider, %q", c.Provider)
	case c.View == nil && (c.Action == Create || c.Action == Update):
		return errors.New("has no work")
	case c.View != nil && lacksParty(c.View):
		return errors.New("has a share without a party")
	}
	return nil
}

func lacksParty(w *schema.Work) bool {
	return slices.Contains(w.Parties(), nil) ||
		slices.ContainsFunc(w.Writers, func(writer schema.Writer) bool { return slices.Contains(writer.Publishers, nil) })
}

// confirm makes a plan again, reading the records that it touches, and returns
// the new plan if that does exactly the same.
func (p *Planner) confirm(ctx context.Context, plan *Plan) (*Plan, error) {
	if plan.Catalog != p.Catalog.Digest {
		return nil, fmt.Errorf("%w: the catalogue has changed since it was made", ErrStale)
	}
	if len(plan.Providers) != len(p.accounts) {
		return nil, fmt.Errorf("%w: it was made for other providers", ErrStale)
	}
	for i, a := range p.accounts {
		if was := plan.Providers[i]; was.Registry.Scope != a.registry.Scope || !plan.fresh && was.State != a.ledger.Fingerprint() {
			return nil, fmt.Errorf("%w: the state of %s has changed since it was made, so it may already have been applied", ErrStale, a.registry.Title)
		}
	}
	if err := p.checkEndpoints(plan); err != nil {
		return nil, err
	}
	options := Options{Refresh: RefreshChanged, Targets: plan.Options.Targets, Replace: plan.Options.Replace}
	touched := map[string]bool{}
	if plan.Options.Refresh == RefreshNone {
		options.Refresh = refreshNew
	}
	for _, c := range plan.Changes {
		if a := iswcSource(p.accounts); a != nil && c.Provider == a.name() && (c.View != nil || c.Action == Delete || c.Action == Move) {
			touched[c.Code] = true
		}
	}
	fresh, err := p.plan(ctx, options, touched)
	if err != nil {
		return nil, err
	}
	if address := firstDifference(plan.Changes, fresh.Changes); address != "" {
		return nil, fmt.Errorf("%w: the registry's record of %s is not as the plan took it to be", ErrStale, address)
	}
	return fresh, nil
}

// checkEndpoints refuses a plan that was made against another host than the one
// that would now be sent it.
func (p *Planner) checkEndpoints(plan *Plan) error {
	if !plan.savedEndpoints {
		return nil
	}
	for i, a := range p.accounts {
		then := plan.Providers[i].Registry.EndpointURL()
		now := a.registry.EndpointURL()
		if then != now {
			const own = "its own host"
			return fmt.Errorf("%w: it was made for %s at %s, and would be sent to %s", ErrStale, a.registry.Title, cmp.Or(then, own), cmp.Or(now, own))
		}
	}
	return nil
}

// firstDifference returns the address of a change that only one list has, or "".
// It passes over the manual steps that follow from merges: those send nothing, and
// a plan from an earlier release does not have them.
func firstDifference(planned, fresh []*Change) string {
	follows := func(c *Change) bool { return c.Follows != "" }
	planned = slices.DeleteFunc(slices.Clone(planned), follows)
	fresh = slices.DeleteFunc(slices.Clone(fresh), follows)
	expected := make(map[[sha256.Size]byte]int, len(planned))
	for _, c := range planned {
		expected[c.digest()]++
	}
	for _, c := range fresh {
		digest := c.digest()
		expected[digest]--
		if expected[digest] < 0 {
			return c.Address
		}
	}
	for _, c := range planned {
		if expected[c.digest()] > 0 {
			return c.Address
		}
	}
	return ""
}

// digest identifies what a change does. It leaves out what only describes the
// change, so that a plan saved by an earlier release, in other words, still applies.
func (c *Change) digest() [sha256.Size]byte {
	type difference struct{ Path, Before, After string }
	essentials := struct {
		Provider, Address, Code string
		Action                  Action
		Sends                   bool
		Wave                    int
		View                    *schema.Work
		Drift                   state.DriftKind
		Differences             []difference
	}{Provider: c.Provider, Address: c.Address, Code: c.Code, Action: c.Action, Sends: c.Sends, Wave: c.Wave, View: c.View}
	differences := c.Differences
	// What a registry made of the last revision was not drift to an earlier release.
	if c.Drift != nil && c.Drift.Kind != state.Altered {
		essentials.Drift = c.Drift.Kind
		differences = slices.Concat(differences, c.Drift.Differences)
	}
	for _, d := range differences {
		essentials.Differences = append(essentials.Differences, difference{d.Path, d.Before, d.After})
	}
	text, _ := json.Marshal(&essentials) // It holds nothing that JSON cannot.
	return sha256.Sum256(text)
}
