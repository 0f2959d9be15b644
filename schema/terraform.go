package schema

const (
	writeEachWork = "Each work is a block of its own, so that a change to one is a change to its lines in git. " +
		"`cantus import` writes the blocks from a spreadsheet, and works can share a split or a local value."
	useLocals = "A catalogue takes no variables, so that it means the same on every machine. " +
		"Put the value in a locals block, and refer to it as local.NAME."
	useFolders = "A catalogue has no modules: every .hcl file in its folder and below it is read. " +
		"Works can share a split or a local value."
)

// terraformWords say what to do in place of Terraform's blocks and arguments.
var terraformWords = map[string]string{
	"for_each":   "There is no for_each. " + writeEachWork,
	"count":      "There is no count. " + writeEachWork,
	"dynamic":    "There are no dynamic blocks. Write each block out, or put the writers and publishers in a split that works share.",
	"depends_on": "There is no depends_on. A work is sent after the works that it refers to.",
	"lifecycle":  "There is no lifecycle block. Nothing is withdrawn without a removed block, and `cantus apply --replace ADDRESS` sends a work again.",
	"resource":   `There are no resource blocks. Declare a work as work "label" { … }, and a writer or a publisher as party "label" { … }.`,
	"variable":   useLocals,
	"module":     useFolders,
	"data":       "There are no data blocks. `cantus search` looks works up, and `cantus import` brings them in.",
	"output":     "There are no output blocks. `cantus list --format json` gives each work with its ISWC.",
	"import":     "There are no import blocks. A work that a registry already has under its code is adopted, and `cantus import` reads a catalogue from files.",
	"terraform":  "There is no terraform block. The providers are built in, and state is in cantus.state/ unless CANTUS_STATE_URL names a database.",
}

// terraformNames say the same of the names that its expressions start with.
var terraformNames = map[string]string{
	"each": terraformWords["for_each"], "count": terraformWords["count"], "var": useLocals, "module": useFolders, "data": terraformWords["data"],
}
