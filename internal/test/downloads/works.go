// Package downloads invents a catalogue, and writes it as each society and
// library would. It shares no code with the importer, so that their mistakes
// cannot cancel out.
//
//	works := downloads.Works(seed, 1000)
//	err := downloads.BMI.WriteFile(path, downloads.Altered(works, plant))
package downloads

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
)

// Share is in hundredths of one per cent, so that everybody in a work has 10,000.
type Share int

// Work is a work as it truly is. A layout shows only a part of that.
type Work struct {
	// Serial counts from one. Each society's number for the work derives from it.
	Serial int
	// Code is the publisher's own, which only The MLC's bulk template and Harvest have.
	Code, Title, ISWC string
	// Status replaces the society's word for a sound registration, unless it is empty.
	Status     string
	Writers    []Writer
	Publishers []Publisher
}

// Writer is a writer's part in a work.
type Writer struct {
	Party
	// Role is CA, C or A.
	Role  string
	Share Share
	// Publisher is the name of the writer's publisher, or empty.
	Publisher string
}

// Publisher is an original publisher's part in a work.
type Publisher struct {
	Party
	Share Share
	// Administrator, unless its name is empty, collects the whole share in the US.
	Administrator Party
	// Uncollected is a part of the share that ASCAP shows nobody to collect.
	Uncollected Share
}

// Works returns the first n works of the catalogue that a seed invents. Each has a
// title of its own, and [Ours] publishes its first writer. The sequence holds no
// work in memory, and gives the same works whenever it is ranged over.
func Works(seed uint64, n int) iter.Seq[Work] {
	return func(yield func(Work) bool) {
		for serial := 1; serial <= n; serial++ {
			if !yield(invent(seed, serial)) {
				return
			}
		}
	}
}

// Altered passes each work to alter, which may change it, and leaves out those for
// which that returns false.
func Altered(works iter.Seq[Work], alter func(*Work) bool) iter.Seq[Work] {
	return func(yield func(Work) bool) {
		for w := range works {
			if alter(&w) && !yield(w) {
				return
			}
		}
	}
}

// splits are the writers' halves of a work. Thirds fall short, as they do in real files.
var splits = [][]Share{
	{5000}, {5000}, {5000}, {2500, 2500}, {2500, 2500}, {3750, 1250}, {1667, 1667, 1666}, {1666, 1666, 1666}, {2500, 1250, 1250}, {1250, 1250, 1250, 1250},
}

func invent(seed uint64, serial int) Work {
	random := rand.New(rand.NewPCG(seed, uint64(serial)))
	w := Work{Serial: serial, Code: fmt.Sprintf("NS%06d", serial), Title: title(serial + int(seed%1000)*131)}
	if random.IntN(10) < 7 {
		w.ISWC = iswc(300_000_000 + serial)
	}
	// A larger catalogue has more writers.
	pool := 20 + serial/4
	for i, share := range splits[random.IntN(len(splits))] {
		number := random.IntN(pool)
		for slices.ContainsFunc(w.Writers, func(o Writer) bool { return o.Number == writerNumbers+number }) {
			number++
		}
		writer := Writer{Party: person(number), Role: "CA", Share: share}
		if i > 0 {
			writer.Role = []string{"CA", "CA", "C", "A"}[random.IntN(4)]
		}
		switch kind := random.IntN(10); {
		case i == 0 || kind < 3:
			w.publish(&writer, Publisher{Party: Ours})
		case kind < 9:
			w.publish(&writer, publisherOf(number))
		default:
			// A writer without a publisher keeps the publisher's half too.
			writer.Share *= 2
		}
		w.Writers = append(w.Writers, writer)
	}
	return w
}

// publish gives a publisher as much of the work as its writer has.
func (w *Work) publish(writer *Writer, p Publisher) {
	writer.Publisher = p.Name
	at := slices.IndexFunc(w.Publishers, func(o Publisher) bool { return o.Name == p.Name })
	if at < 0 {
		at = len(w.Publishers)
		w.Publishers = append(w.Publishers, p)
	}
	w.Publishers[at].Share += writer.Share
}

func iswc(number int) string {
	digits := fmt.Sprintf("%09d", number)
	sum := 1
	for i, digit := range digits {
		sum += (i + 1) * int(digit-'0')
	}
	return fmt.Sprintf("T%s%d", digits, (10-sum%10)%10)
}
