package source

import (
	"fmt"
	"slices"

	"cantus/internal/format/ebr"
	"cantus/schema"
)

// lacksPublisherShares reports whether a sheet names publishers, and has shares only for writers.
func (l *layout) lacksPublisherShares() bool {
	return l.has(ebr.WriterShare) && l.hasPublishers() && !l.has(ebr.PublisherShare)
}

const noPublisherShare = "no column holds the share of publisher %s; name one with --map 'HEADING=publisher_share'"

// checkManuscriptShares rejects a work whose publishers have no shares, unless the
// writers hold the whole of it and each publisher is plainly some writer's.
func (e *sheetWork) checkManuscriptShares() {
	if len(e.writers) == 1 && len(e.publishers) == 1 {
		e.writers[0].rowPublisher = e.publishers[0].party
	}
	inPercent, _ := e.totals(percentages)
	inFractions, _ := e.totals(fractionsOfOne)
	for _, p := range e.publishers {
		hasWriter := slices.ContainsFunc(e.writers, func(w sheetWriter) bool { return w.rowPublisher == p.party })
		if !p.share.given && (!hasWriter || !isNear(inPercent, 100) && !isNear(inFractions, 100)) {
			e.fail(noPublisherShare, p.party)
		}
	}
}

// payWritersPublishers gives each writer's publisher its part of that writer's manuscript share.
func (t *table) payWritersPublishers(e *sheetWork) {
	w := e.Work
	var publishers []schema.Publisher
	indexOf := func(party *schema.Party) int {
		return slices.IndexFunc(publishers, func(p schema.Publisher) bool { return p.Party == party })
	}
	for _, p := range w.Publishers {
		if indexOf(p.Party) < 0 {
			publishers = append(publishers, p)
		}
	}
	for i, writer := range e.writers {
		if at := indexOf(writer.rowPublisher); at >= 0 {
			part := w.Writers[i].Share * t.options.PublisherShare / (100 * schema.Percent)
			w.Writers[i].Share -= part
			publishers[at].Share += part
			e.note(fmt.Sprintf("The shares are manuscript shares, so each writer's publisher takes %s%% of that writer's. For another part, use --publisher-share.", t.options.PublisherShare))
		}
	}
	w.Publishers = publishers
}

// isControlledWriter reports whether the user publishes a writer, in a sheet without publishers.
func (t *table) isControlledWriter(w sheetWriter) bool {
	return w.controlled == "Y" || !t.has(writerControlled) && t.options.Publisher != nil && !w.party.Unknown
}

// addOwnPublisher gives the user's publisher to the controlled writers of a sheet that has
// neither publishers nor shares. It owns nothing until the real shares are known.
func (t *table) addOwnPublisher(e *sheetWork) {
	if t.options.Publisher == nil || t.carries.Publishers || len(e.publishers) > 0 || !slices.ContainsFunc(e.writers, t.isControlledWriter) {
		return
	}
	own := t.file.party(*t.options.Publisher)
	e.Work.Publishers = []schema.Publisher{{Party: own, Controlled: true}}
	for i, w := range e.writers {
		if t.isControlledWriter(w) {
			e.Work.Writers[i].Publishers = []*schema.Party{own}
		}
	}
	e.note(fmt.Sprintf("The sheet names no publishers, so %s publishes each controlled writer. Its share is 0 until you give the real ones.", own))
}
