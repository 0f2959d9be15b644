package source

import (
	"cmp"
	"slices"

	"cantus/internal/format/ebr"
)

// parseRole reads the role of any party. An O or an S is none, because it means an
// original publisher or a sub-publisher only beside a role that says "publisher".
func parseRole(text string) (string, error) {
	if role, err := listedRoles.parse(text); err == nil && !isPublisherType(text) {
		return role, nil
	}
	role, err := writerRoles.parse(text)
	if err == nil {
		return role, nil
	}
	if role := roleInWords(text); role != "" {
		return role, nil
	}
	return "", err
}

func isPublisherType(text string) bool { return hasWord("O S", ebr.Key(text)) }

func isRole(text string) bool {
	_, err := parseRole(text)
	return err == nil
}

// isPublishersRole is true of an administrator's and a sub-publisher's role too.
func isPublishersRole(text string) bool {
	role, _ := parseRole(text)
	return companyRoles[role] != 0
}

// readPartyRole returns the role of the party in a writer's columns, who may be a
// publisher. Of two cells that agree, such as W and Composer, the one that says more counts.
// It is empty for a writer whose part neither a cell nor a heading gives.
func (r *row) readPartyRole() string {
	role := parseCell(r, ebr.WriterRole, parseRole)
	kind := parseCell(r, writerKind, func(text string) (string, error) {
		if isPublisherType(text) {
			return listedRoles.parse(text)
		}
		return parseRole(text)
	})
	switch {
	case role != "" && kind != "" && (companyRoles[role] == 0) != (companyRoles[kind] == 0):
		r.fail("%s and %s disagree on whether the party is a writer", r.describeCell(r.cell(ebr.WriterRole)), r.describeCell(r.cell(writerKind)))
	case role == "" || role == anyWriter || role == publisherRole:
		role = cmp.Or(kind, role)
	}
	if role == "" || role == anyWriter {
		return r.table.writersRoles[r.group]
	}
	return role
}

const collectorName = "collecting publisher"

// capacityName returns what a message calls a company in some role.
func capacityName(role string) string {
	if companyRoles[role] == asCollector {
		return collectorName
	}
	return "publisher"
}

// addPublisher adds a party in a publisher's role to the work. An administrator or a
// sub-publisher is left out, because an unknown layout does not say where it collects.
func (r *row) addPublisher(p sheetPublisher, role string) {
	if companyRoles[role] == asCollector {
		r.collectors = append(r.collectors, p)
		r.note("Administrators and sub-publishers that are listed among the parties are left out, because the sheet does not say for whom and where they collect. " +
			"Add sub_publisher blocks for those of your publishers.")
		return
	}
	if role == "PA" {
		rights := p.rights.OrZero()
		rights.IncomeParticipant = true
		p.rights = &rights
	}
	r.publishers = append(r.publishers, p)
}

// readPublisherRole returns the role in a publisher's own columns.
func (r *row) readPublisherRole() string {
	return parseCell(r, publisherRoleField, func(text string) (string, error) {
		if role, err := listedRoles.parse(text); err == nil && companyRoles[role] != 0 {
			return role, nil
		}
		if role := roleInWords(text); companyRoles[role] != 0 {
			return role, nil
		}
		return vocabulary{publisherRole: writerRoles[publisherRole], "AM": subPublisherRoles["AM"], "SE": subPublisherRoles["SE"]}.parse(text)
	})
}

// checkCollectors rejects a work that adds up only with the share of a party that is left out.
func (e *sheetWork) checkCollectors() {
	at := slices.IndexFunc(e.collectors, func(c sheetPublisher) bool { return c.share.value > 0 })
	if at < 0 {
		return
	}
	trial := &sheetWork{writers: e.writers, publishers: e.publishers}
	trial.findScale()
	ownsSomething := func(p sheetPublisher) bool { return p.share.value > 0 }
	if trial.Fault != "" || !slices.ContainsFunc(e.publishers, ownsSomething) {
		e.fail("%s administers or sub-publishes, and has a share that no publisher owns; give the share to its original publisher", e.collectors[at].party)
	}
}
