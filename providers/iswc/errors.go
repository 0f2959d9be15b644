package iswc

import "cantus/planner"

// errorCode explains one of the service's error codes. docs/iswc-errors.md
// lists them, and a test holds it to this table.
type errorCode struct {
	code word
	// offline means that Cantus catches the fault before it sends anything.
	offline bool
	// path is the attribute or block to blame.
	path            string
	meaning, advice string
}

// explain turns a rejection into one that says what to do.
func (p *Provider) explain(r *rejection) *planner.Rejection {
	explained := &planner.Rejection{
		Code: p.client.Excerpt(string(r.Code)), Message: p.client.Excerpt(r.Message),
		Transient: r.transient(), Moot: r.Code == "131" || r.Code == "153",
		Advice: "Cantus does not know this error. Ask CISAC what it means.",
	}
	for _, known := range errorCodes {
		if known.code == r.Code {
			explained.Meaning, explained.Advice, explained.Path = known.meaning, known.advice, known.path
		}
	}
	return explained
}

// transient reports whether the service asks for the same request again.
func (r rejection) transient() bool { return r.Code == "105" || r.Code == "155" }

// No advice may lead to a second ISWC for a work that has one.
var errorCodes = [...]errorCode{
	{"100", false, "", "The service failed without saying why.", "Apply again; if it persists, send CISAC the output of --debug."},
	{"102", true, "writer", "A party has no IPI name number.", "Give the party an ipi, or hold the work back with hold_until_valid."},
	{"103", true, "", "The agency is not a society that the service knows.", "Correct agency in the provider block."},
	{"104", true, "writer", "The work has no interested party.", "Add a writer."},
	{"105", false, "", "The service could not process the work this time.", "Cantus has already tried again; run the command later."},
	{"106", true, "writer", "A party has no role.", "Give each writer a role."},
	{"107", true, "iswc", "An update or deletion came without the work's ISWC.", "Cantus always sends it; report this as a bug."},
	{"108", false, "writer", "No creator or publisher belongs to the submitting society, or all creators are generic public-domain names.", "Check the parties' IPI numbers, or let their own society register the work."},
	{"109", true, "title", "The work has no title.", "Give it one."},
	{"110", true, "alternate_title", "More than one title is marked as the original.", "Give the alternate title a type other than OT."},
	{"111", true, "writer", "None of the parties is a creator.", "Add a writer."},
	{"112", true, "alternate_title", "An alternate title has no type.", "Cantus sends AT by default; report this as a bug."},
	{"113", true, "iswc", "An ISWC is not T and ten digits.", "Correct it."},
	{"114", false, "title", "The matching ISWC already holds another work of ours.", "If they are one work, remove one of them. Only if they are different works, add a disambiguation block."},
	{"115", false, "", "This source database may not submit for this agency.", "Check source_db and agency against the subscription."},
	{"116", false, "iswc", "The ISWC has been archived, or the work cannot be moved to it.", "Run `cantus drift`, and declare the ISWC that the registry now uses."},
	{"117", false, "iswc", "The ISWC is not a preferred ISWC in the database.", "Keep iswc: without it the work may get a second ISWC. If `cantus search` shows it archived or merged, declare the ISWC that replaced it; if your agency allocated it, cover it with local_iswcs in the provider block."},
	{"118", false, "derived_from", "A modified version names no source.", "Add sources or titles. Cantus warns of this offline."},
	{"119", false, "derived_from.sources", "A source is not a preferred ISWC in the database.", "Check it with `cantus search`, or name the source in titles instead."},
	{"120", true, "derived_from", "A source has neither an ISWC nor a title.", "Fill it in."},
	{"121", true, "derived_from", "A composite names no source.", "Add sources or titles."},
	{"122", true, "disambiguation.from", "An ISWC to be kept apart from is malformed.", "Correct it."},
	{"123", true, "disambiguation.reason", "The disambiguation reason is not a known code.", "Use one that `cantus validate` accepts; `cantus doctor --openapi` checks the list."},
	{"124", true, "disambiguation.from", "A disambiguation names no other work.", "Add one to from."},
	{"125", true, "bvltr", "The bvltr value is not a known one.", "Use one that `cantus validate` accepts; `cantus doctor --openapi` checks the list."},
	{"126", true, "performer", "A performer has no last name.", "Put a group's name, or a single name, in last_name."},
	{"127", false, "title", "The ISWC is registered under other titles.", "Check the ISWC with `cantus search`; add its title as an alternate_title if it is this work."},
	{"128", false, "disambiguation.from", "An ISWC to be kept apart from is not a preferred ISWC in the database.", "Check it with `cantus search`."},
	{"129", true, "disambiguation.from", "An ISWC to be kept apart from is malformed.", "Correct it."},
	{"130", false, "code", "The database has no work of ours with this code.", "Plan again, so that Cantus reads the work first."},
	{"131", false, "code", "The work has been deleted in the database.", "Ask CISAC to restore it, and keep its code: under another it may get a second ISWC. If it is meant to be gone, give it a removed block."},
	{"132", false, "duplicates", "An ISWC in the merge is not in the database.", "Check each with `cantus search`."},
	{"133", true, "reason", "A deletion came without a reason.", "Give the removed block a reason."},
	{"134", true, "writer", "An IPI name number is not a number.", "Correct the party's ipi."},
	{"135", true, "alternate_title", "A title type is not a known code.", "Use one that `cantus validate` accepts."},
	{"136", true, "code", "The work has no code.", "Give it one."},
	{"137", false, "writer", "An IPI name number is not in the IPI database, or has been withdrawn there.", "Look the parties up in the IPI database, and use their current numbers."},
	{"138", false, "", "The source database is not one that the service knows.", "Correct source_db in the provider block."},
	{"139", true, "writer", "A role is not a known code.", "Use one that `cantus validate` accepts."},
	{"140", false, "writer", "We may not be given an ISWC for this work, and no single existing one matches it.", "Declare its iswc if it has one, or let a creator's own society register it."},
	{"141", true, "iswc", "An ISWC has the wrong check digit.", "Correct it."},
	{"142", true, "", "An EDI file has a record of an unknown type.", "Cantus sends no EDI; report this as a bug."},
	{"143", false, "code", "The database has no work with this code, agency and source database.", "Check that source_db is the one under which the work was registered."},
	{"144", false, "", "We may not change what is held for the ISWC as a whole.", "Ask the society that represents its creators."},
	{"145", false, "writer", "The update drops a creator whom we do not represent.", "Put the writer back, or ask that writer's society to remove them."},
	{"146", false, "instrumentation", "An instrumentation code is not in CISAC's table.", "Correct it. Only its form is checked offline."},
	{"147", true, "derived_from", "An excerpt names no source.", "Add sources or titles."},
	{"148", false, "writer", "A party is a placeholder account that the service does not take.", "Name the real party, or mark a publisher as unknown = true."},
	{"149", false, "duplicates", "We represent no party of one of the ISWCs.", "Ask a society that does."},
	{"150", false, "duplicates", "We do not represent a party of every work in the merge.", "Ask a society that does to merge them."},
	{"151", false, "", "The agency is not in the database.", "Correct agency in the provider block."},
	{"152", false, "task", "No such task is outstanding.", "`cantus tasks` lists those that are."},
	{"153", false, "", "The ISWC of the demerge is not in the database, or no longer holds the work.", "Run `cantus drift`, then plan again. A disambiguation block must not name an ISWC that the work has to itself."},
	{"154", false, "writer", "None of the creators belongs to a society.", "Check their IPI numbers and affiliations."},
	{"155", false, "", "Somebody else changed the work at the same moment.", "Cantus has already tried again; plan and apply later."},
	{"201", false, "derived_from.sources", "A source does not lead to exactly one preferred ISWC.", "Check it with `cantus search`."},
	{"202", false, "duplicates", "An ISWC in the merge does not lead to exactly one preferred ISWC.", "Check each with `cantus search`."},
	{"203", false, "duplicates", "A work code in a merge does not lead to exactly one work.", "Cantus merges by ISWC; report this as a bug."},
	{"247", false, "writer", "The ISWC is registered with other creators.", "Compare them with `cantus search`; correct the writers or the iswc."},
}
