package iswcdb

// Submission is one agency's description of a work.
type Submission struct {
	Agency               string       `json:"agency" length:"3,3"`
	SourceDB             int32        `json:"sourcedb"`
	WorkCode             string       `json:"workcode" length:"0,20"`
	Category             string       `json:"category" oneof:"DOM INT"`
	OriginalTitle        string       `json:"originalTitle"`
	OtherTitles          []Title      `json:"otherTitles,omitempty"`
	InterestedParties    []Party      `json:"interestedParties"`
	PreferredISWC        string       `json:"preferredIswc,omitempty" format:"iswc"`
	ISWC                 string       `json:"iswc,omitempty" format:"iswc"`
	Disambiguation       bool         `json:"disambiguation,omitempty"`
	DisambiguationReason string       `json:"disambiguationReason,omitempty" oneof:"DIT DIA DIE DIC DIP DIV"`
	DisambiguateFrom     []Reference  `json:"disambiguateFrom,omitempty"`
	BVLTR                string       `json:"bvltr,omitempty" oneof:"Background Logo Theme Visual RolledUpCue"`
	DerivedWorkType      string       `json:"derivedWorkType,omitempty" oneof:"ModifiedVersion Excerpt Composite"`
	DerivedFrom          []Source     `json:"derivedFromIswcs,omitempty"`
	Performers           []Performer  `json:"performers,omitempty"`
	Instrumentation      []Instrument `json:"instrumentation,omitempty"`
	Identifiers          Identifiers  `json:"additionalIdentifiers,omitzero"`
	CISNetCreated        string       `json:"cisnetCreatedDate,omitempty" format:"date-time"`
	CISNetModified       string       `json:"cisnetLastModifiedDate,omitempty" format:"date-time"`
}

// Title is a title with its CISAC type (IV/31).
type Title struct {
	Title string `json:"title"`
	Type  string `json:"type" oneof:"CT OT RT AT ET ST TO OA TE FT IT TT PT OL AL"`
}

// Party is an interested party, known by its IPI name number.
type Party struct {
	NameNumber int64  `json:"nameNumber"`
	Role       string `json:"role" oneof:"C CA A AR SR AD SA TR E AM SE PA ES AQ"`
}

// Reference names an ISWC.
type Reference struct {
	ISWC string `json:"iswc" format:"iswc"`
}

// Source is a work that another derives from.
type Source struct {
	ISWC  string `json:"iswc,omitempty" format:"iswc"`
	Title string `json:"title,omitempty"`
}

// Performer is a person or a group.
type Performer struct {
	FirstName string `json:"firstName,omitempty"`
	LastName  string `json:"lastName"`
}

// Instrument is a CISAC instrumentation code.
type Instrument struct {
	Code string `json:"code" length:"3,3"`
}

// Identifiers are a work's identifiers in other schemes.
type Identifiers struct {
	ISRCs []string `json:"isrcs,omitempty" format:"isrc"`
}

// Verified is a submission as the database holds it. Its ISWC is the one assigned.
type Verified struct {
	Submission
	Stamps
	ID        int64      `json:"id"`
	Eligible  bool       `json:"iswcEligible"`
	Deleted   bool       `json:"deleted"`
	Archived  string     `json:"archivedIswc,omitempty"`
	LinkedTo  string     `json:"linkedTo,omitempty"`
	Rejection *Rejection `json:"rejection,omitempty"`
}

// Stamps say when a record was made and last changed, and by which agency.
type Stamps struct {
	Created    string `json:"createdDate,omitempty"`
	Modified   string `json:"lastModifiedDate,omitempty"`
	ModifiedBy string `json:"lastModifiedBy,omitempty"`
}

// Response answers a submission.
type Response struct {
	Verified         Verified   `json:"verifiedSubmission"`
	LinkedISWCs      []Metadata `json:"linkedIswcs,omitempty"`
	PotentialMatches []Metadata `json:"potentialMatches,omitempty"`
}

// Metadata is an ISWC with every agency's data together, and each one's own in Works.
type Metadata struct {
	ISWC              string     `json:"iswc"`
	Agency            string     `json:"agency"`
	OriginalTitle     string     `json:"originalTitle"`
	OtherTitles       []Title    `json:"otherTitles,omitempty"`
	InterestedParties []Party    `json:"interestedParties"`
	Works             []Verified `json:"works,omitempty"`
	Parent            string     `json:"parentISWC,omitempty"`
	OverallParent     string     `json:"overallParentISWC,omitempty"`
	Linked            []string   `json:"linkedISWC,omitempty"`
	Stamps
}

// Task is a workflow task as it is read.
type Task struct {
	ID          int64      `json:"workflowTaskId"`
	Type        string     `json:"workflowType"`
	Status      string     `json:"status,omitempty"`
	Created     string     `json:"createdDate,omitempty"`
	Originating string     `json:"originatingSociety,omitempty"`
	Assigned    string     `json:"assignedSociety,omitempty"`
	Message     string     `json:"workflowMessage,omitempty"`
	Metadata    *Metadata  `json:"iswcMetadata,omitempty"`
	Rejection   *Rejection `json:"rejection,omitempty"`
}

// Decision is a workflow task as it is written.
type Decision struct {
	TaskID  int64  `json:"taskId"`
	Type    string `json:"workflowType" oneof:"UpdateApproval MergeApproval DemergeApproval"`
	Status  string `json:"status" oneof:"Outstanding Approved Rejected Cancelled"`
	Message string `json:"workflowMessage,omitempty" length:"1,200"`
}
