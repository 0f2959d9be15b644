package iswcdb

import "strconv"

// Rejection is the database's refusal of one transaction.
type Rejection struct {
	Code    string `json:"code"`
	Message string `json:"message"`
}

func (r *Rejection) Error() string { return r.Code + ": " + r.Message }

// NotFound reports whether the refusal is of the kind sent with HTTP 404.
func (r *Rejection) NotFound() bool {
	return r.Code == "130" || r.Code == "132" || r.Code == "153"
}

// Reject returns the rejection with the given code, which need not be a known one.
func Reject(code int) *Rejection {
	for _, m := range meanings {
		if m.code == code {
			return &Rejection{strconv.Itoa(code), m.text}
		}
	}
	return &Rejection{strconv.Itoa(code), "The transaction was refused"}
}

// meanings is numbered as table 5.1 of the specification.
var meanings = [...]struct {
	code int
	text string
}{
	{102, "An interested party has no name number"},
	{103, "The agency code is not valid"},
	{104, "The submission has no interested party"},
	{105, "The record could not be processed; send it again"},
	{106, "An interested party has no role"},
	{107, "No preferred ISWC was given"},
	{108, "No creator belongs to the submitting society"},
	{109, "A title is missing"},
	{110, "There is more than one original title"},
	{111, "The submission has no creator"},
	{112, "A title has no type"},
	{113, "An ISWC must be T and ten digits"},
	{114, "The agency already has a submission on this ISWC"},
	{115, "The source database may not submit for this agency"},
	{116, "The submission's ISWC cannot be changed to the one given"},
	{117, "The preferred ISWC was not found"},
	{118, "A modified version needs a source"},
	{119, "A source's ISWC is not a preferred ISWC"},
	{120, "A source needs an ISWC or a title"},
	{121, "A composite needs a source"},
	{122, "An ISWC to disambiguate from is not valid"},
	{123, "The disambiguation reason is missing or not valid"},
	{124, "Disambiguation needs at least one ISWC"},
	{125, "The BVLTR value is not valid"},
	{126, "A performer needs a last name"},
	{127, "The titles differ from those held for this ISWC"},
	{128, "An ISWC to disambiguate from is not a preferred ISWC"},
	{129, "An ISWC to disambiguate from is not valid"},
	{130, "The agency's work code was not found"},
	{131, "The submission has been deleted"},
	{132, "An ISWC of the merge was not found"},
	{133, "No reason was given for the deletion"},
	{134, "A name number is not a valid number"},
	{135, "A title's type is not valid"},
	{136, "The work code is missing"},
	{137, "A name number is not current in the IPI database"},
	{138, "The source database code is not valid"},
	{139, "A role is not valid"},
	{140, "The agency is not eligible, and no single ISWC matches"},
	{141, "An ISWC has the wrong check digit"},
	{143, "No submission has this agency, source database and work code"},
	{144, "The agency may not change the ISWC's own metadata"},
	{145, "The agency may remove only the parties that it represents"},
	{146, "An instrumentation code is not valid"},
	{147, "An excerpt needs a source"},
	{148, "An interested party is on the list of those refused"},
	{149, "The agency is not eligible for a source ISWC"},
	{150, "The agency is not eligible for every work of the merge"},
	{151, "The agency was not found"},
	{152, "No such workflow task is open to this agency"},
	{153, "The preferred ISWC of the demerge was not found"},
	{154, "No creator belongs to a society"},
	{155, "The submission changed during the update; send it again"},
	{201, "The sources do not lead to exactly one preferred ISWC"},
	{202, "The ISWCs to merge do not lead to exactly one preferred ISWC"},
	{203, "The work codes to merge do not lead to exactly one submission each"},
	{247, "The interested parties differ from those held for this ISWC"},
}
