package workspace

import (
	"cantus/internal/history/audit"
	"cantus/planner"
	"cantus/schema"
)

// presentCodes has, for a code that a moved block has retired, the code that its work has now.
type presentCodes map[string]string

// retiredCodes finds the old codes that no other work has taken since. Such a code is
// its work's even in events that are later than the move, as its withdrawal is.
func retiredCodes(c *schema.Catalog, entries []*audit.Entry) presentCodes {
	retired := presentCodes{}
	for _, w := range c.Works {
		for _, code := range c.FormerCodes(w.Code) {
			retired[code] = w.Code
		}
	}
	for _, entry := range entries {
		retired.pass(entry)
	}
	for code := range retired {
		if c.Work(code) != nil {
			delete(retired, code)
		}
	}
	return retired
}

// pass takes in an entry that is older than all so far. Before a move, the old code is
// the moved work's, whichever has it now.
func (p presentCodes) pass(entry *audit.Entry) {
	follow := func(action planner.Action, codes []string) {
		if action == planner.Move && len(codes) == 2 {
			to, from := codes[0], codes[1]
			p[from] = p.of(to)
		}
	}
	if entry.Change != nil {
		follow(entry.Change.Action, entry.Change.Codes)
		return
	}
	event := entry.Answers[0]
	follow(planner.Action(event.Action), event.Codes)
}

func (p presentCodes) of(code string) string {
	if present, moved := p[code]; moved {
		return present
	}
	return code
}
