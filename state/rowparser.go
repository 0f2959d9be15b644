package state

import (
	"errors"
	"sync"
)

// batchRows is enough rows to be worth a goroutine, and few enough that their
// bodies are still in the processor's cache when it runs.
const batchRows = 512

// rowParser parses rows on the other processors while its caller reads on.
// Stepping over the works of a large catalogue takes as long as reading them.
type rowParser struct {
	rows []row
	// started is the number of rows that have been handed to a goroutine.
	started int
	workers sync.WaitGroup
}

// add takes a body that will not change afterwards.
func (p *rowParser) add(k kind, body []byte) {
	if len(p.rows) == cap(p.rows) {
		// The rows are about to move, so nothing may still be writing to them.
		p.workers.Wait()
	}
	p.rows = append(p.rows, row{rowID: rowID{Kind: k}, body: body})
	if len(p.rows)-p.started == batchRows {
		p.startBatch()
	}
}

func (p *rowParser) startBatch() {
	batch := p.rows[p.started:]
	p.started = len(p.rows)
	p.workers.Go(func() {
		for i := range batch {
			// finish parses a bad row again for its error.
			_ = batch[i].parse()
		}
	})
}

// finish returns the rows, which must have been added in their stored order. If
// one is bad, it returns those before it and what is wrong with it.
func (p *rowParser) finish() ([]row, error) {
	p.startBatch()
	p.workers.Wait()
	for i := range p.rows {
		r := &p.rows[i]
		if !r.parsed {
			return p.rows[:i], r.parse()
		}
		if i > 0 && p.rows[i-1].compare(r.rowID) >= 0 {
			return p.rows[:i], errors.New("the row is repeated or out of order")
		}
	}
	return p.rows, nil
}
