package source

import (
	"math"

	"cantus/schema"
)

// Draft is a work as a file has it. Its parties have no labels, and one party
// may appear in several spellings.
type Draft struct {
	// Where is the row or line.
	Where string
	Work  *schema.Work
	// Fault says why the work cannot be imported, if it cannot. Work then has
	// its code and title, as far as they are known.
	Fault    string
	Warnings []Finding
	Carries  *Carries
	// Revises is set if the work replaces an earlier one with its code.
	Revises bool
	// Refused is set if a society answered that it did not register the work.
	Refused bool
	// SharesInvented is set if the shares only stand in for ones that the source
	// does not have. Work.PlaceholderShares is then set, as it also is where the
	// shares are the file's own and do not make 100.
	SharesInvented bool
	// Totals are zero unless the file is in a known layout that has shares.
	Totals Totals
	// Comment goes above a new work's block, and says what in it is not the file's.
	Comment string

	// FallbackCode is a prefix and the number that the file's source gave the work,
	// as in ASCAP701. It is for a work that has no code and is no other work.
	FallbackCode string
	// Status is the society's own word for the registration, such as "Accepted".
	// Conflict is set if that word says that the society has a dispute or a doubt.
	Status   string
	Conflict bool
	// Answers is set if the work is in an acknowledgement, which says nothing of the
	// works that it leaves out.
	Answers bool
	// CollectionAssumed is set if the file has a place for who collects where, and
	// left it empty, so that the work has the default.
	CollectionAssumed bool
	// ControlUnknown is set if nothing says which of the publishers is the user's.
	ControlUnknown bool
	// ControlAssumed is set if every writer is taken for the user's, because the sheet
	// has nothing by which to tell them apart.
	ControlAssumed bool
	// Unlinked are the writers and publishers that a sheet shows not to belong together,
	// although it has no columns for links.
	Unlinked []Link
	// ControlNamed is set if the user has named a publisher of the work, in a known layout.
	ControlNamed bool
	// GuessedRoles is set if some writer has the default role for want of one.
	GuessedRoles bool
	// GuessedNames are the writers whose names could be divided at another place.
	GuessedNames []*schema.Party
	// Remarks are what a known layout says of some parties, and Work cannot hold.
	Remarks []Remark

	faultCause Cause
	ipiCells   []ipiCell
	// links has the publishers of each writer in a known layout, controlled or not.
	links [][]*schema.Party
	// lacksLinks is set if a controlled publisher in a known layout has no writer, and
	// linkedElsewhere if the import has found it one.
	lacksLinks, linkedElsewhere bool
}

// Link is a writer, and a publisher who may represent that writer.
type Link struct{ Writer, Publisher *schema.Party }

// Totals are the sums of a work's ownership shares, on the file's own scale.
type Totals struct {
	Writers, Publishers schema.Share
	// Whole is what the two should make together: 100, or 200 as BMI counts.
	Whole schema.Share
}

// ipiCell is where a sheet gives a party's IPI number.
type ipiCell struct {
	party *schema.Party
	name  string
}

// IPICell names the cell that has a party's IPI number, or is empty if none does.
func (d *Draft) IPICell(p *schema.Party) string {
	for _, cell := range d.ipiCells {
		if cell.party == p {
			return cell.name
		}
	}
	return ""
}

// Carries says how much of a work a file is able to hold, so that an update
// does not erase the rest.
type Carries struct {
	// The file has room for this many ISRCs, alternate titles and performers.
	ISRCs, AlternateTitles, Performers int
	// These are set only for a file that lists all of them, as Cantus's own does.
	Recordings, WorkNumbers, Tags int
	// TitleWidth is the length at which titles are cut, if they are.
	TitleWidth int
	// SOCANTitle is set if the title is the one that SOCAN is sent.
	SOCANTitle bool
	// Registry is set if names and roles are as a registry rewrote them.
	Registry bool

	// Each of these is set if the file has a place for it. Control is whether a
	// publisher is controlled, and Links are a writer's publishers. Shares are those
	// of the performing right that each party owns.
	Shares, Roles, Publishers, Control, Links bool
	// Rights is set if it has a place for mechanical and synchronisation shares,
	// collection by territory and agreements.
	Rights bool
	// SubPublishers reports whether the file has a place for the sub-publishers
	// of a territory. It is nil if the file has no place for any.
	SubPublishers func(territory string) bool
	// Collection says what the collection shares of a society's download are of.
	// It is zero for a file that has none, or that has Rights.
	Collection Scope

	// OmitsIPIs is set if the file has no place for IPI numbers.
	OmitsIPIs bool
	// OmitsParties is set if the file need not list everybody, so that a party's
	// absence from it says nothing.
	OmitsParties bool
	// OmitsAdministrators is set if the file lists sub-publishers, and need not list
	// administrators.
	OmitsAdministrators bool
	// GuessesNames is set if nothing in the file divides first names from last
	// names, so that only the words of a writer's name can be trusted.
	GuessesNames bool

	// codeAdvice says how to read the column that may hold the work codes, if one is unread.
	codeAdvice string
}

// Scope is one right in one territory.
type Scope struct {
	Right     schema.Right
	Territory string
}

const unlimited = math.MaxInt
