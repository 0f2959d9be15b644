package simulator

import (
	"cmp"
	"encoding/json"
	"fmt"

	"cantus/internal/simulator/store"
)

// Seed is what a catalogue's state remembers of a simulator whose records are gone.
type Seed struct {
	Submissions []SeedSubmission `json:"submissions"`
	Merges      []SeedMerge      `json:"merges"`
	Files       []SeedFile       `json:"files"`
	Deliveries  []SeedDelivery   `json:"deliveries"`
}

// SeedSubmission is a submission, in wire form, and the ISWC that it was given.
type SeedSubmission struct {
	Agency     string          `json:"agency"`
	Submission json.RawMessage `json:"submission"`
	ISWC       string          `json:"iswc"`
}

// SeedMerge is a pair of merged ISWCs.
type SeedMerge struct {
	Duplicate string `json:"duplicate"`
	Preferred string `json:"preferred"`
}

// SeedFile is a file sent to SOCAN. A Status of 0 means just received.
type SeedFile struct {
	Member string `json:"member"`
	Name   string `json:"name"`
	Code   string `json:"code"`
	Status int    `json:"status"`
}

// Add takes in a part of the seed, as JSON.
func (s *Seed) Add(text []byte) error {
	var part Seed
	if err := json.Unmarshal(text, &part); err != nil {
		return fmt.Errorf("reading the simulator's seed: %w", err)
	}
	s.Submissions = append(s.Submissions, part.Submissions...)
	s.Merges = append(s.Merges, part.Merges...)
	s.Files = append(s.Files, part.Files...)
	s.Deliveries = append(s.Deliveries, part.Deliveries...)
	return nil
}

// Load copies the records in another simulator's file, which it only reads.
func (s *Simulator) Load(path string) error { return store.Copy(s.records, store.New(path)) }

// Seed loads records, past the rate limit, the matching and the checks of
// references. If it fails, a file of records that was absent is still absent.
func (s *Simulator) Seed(seed Seed) error {
	merges := len(seed.Submissions)
	files := merges + len(seed.Merges)
	deliveries := files + len(seed.Files)
	err := s.records.Fill(deliveries+len(seed.Deliveries), func(tx *store.Tx, i int) error {
		switch {
		case i < merges:
			return s.seedSubmission(tx, seed.Submissions[i])
		case i < files:
			m := seed.Merges[i-merges]
			return s.database(tx).Link(m.Duplicate, m.Preferred)
		case i >= deliveries:
			d := seed.Deliveries[i-deliveries]
			return collect(tx, d.Path, d.Content)
		}
		seedFile(tx, seed.Files[i-files])
		return nil
	})
	if err != nil {
		return fmt.Errorf("seeding the simulator: %w", err)
	}
	return nil
}

func (s *Simulator) seedSubmission(tx *store.Tx, seed SeedSubmission) error {
	var submission Submission
	err := json.Unmarshal(seed.Submission, &submission)
	if err == nil {
		submission.Agency = cmp.Or(seed.Agency, submission.Agency)
		submission.PreferredISWC = cmp.Or(seed.ISWC, submission.PreferredISWC)
		_, err = s.database(tx).Place(submission)
	}
	if err != nil {
		return fmt.Errorf("the submission of %s: %w", seed.ISWC, err)
	}
	return nil
}

func seedFile(tx *store.Tx, seed SeedFile) {
	if _, held := store.Get[int64](tx, codeKey(seed.Member, seed.Code)); !held {
		upload := Upload{Member: seed.Member, Name: seed.Name, Code: seed.Code, Status: cmp.Or(seed.Status, fileReceived)}
		receive(tx, file{Upload: upload, Outcome: fileReady}, nil)
	}
}
