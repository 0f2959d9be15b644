package layout

// These are in the folder of each scope of state, beside its state file.
const (
	// JournalFile is there only during a run, or after one was killed.
	JournalFile = "journal.jsonl"
	// LogFolder has a file of events for each run.
	LogFolder = "log"
	// KeptFolder has a copy of each file that was sent.
	KeptFolder = "workbooks"
)
