package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const (
	useRemove = "`cantus edit remove --forget WORK` stops managing a work and sends nothing, and " +
		"`cantus edit remove --withdraw REASON WORK` withdraws it. Either writes a removed block, for `cantus apply` to carry out."
	useReplace = "To send a work again as it is, run `cantus apply --replace ADDRESS`."
	useDrift   = "`cantus drift` reads the registry and records what has changed there, and `cantus status` follows the files that were sent."
	useLocals  = "A catalogue takes no variables, so that it means the same on every machine. Put the value in a locals block."
	useStore   = "State is in cantus.state/, unless CANTUS_STATE_URL names a database. `cantus state migrate` copies it from one to the other."
	useLock    = "State is always locked while it is written, and `cantus force-unlock` frees a lock whose holder is gone."
	builtIn    = "The providers are built in, so there is nothing to install. `cantus doctor` checks their credentials."
)

// terraformCommands say what to do in place of the commands of Terraform that Cantus lacks.
var terraformCommands = map[string]string{
	"state rm": "What was sent stays on record, so state is not edited by hand. " + useRemove,
	"state mv": "A work is known by its code, so its label can be changed freely. To correct a code, change it in the work and add:\n\n" +
		"  moved {\n    from = \"OLD\"\n    to   = \"NEW\"\n  }",
	"state pull": "`cantus show --format json` prints what state records. " + useStore,
	"state push": "`cantus state merge` joins two states. " + useStore,
	"destroy":    "Nothing withdraws a whole catalogue in one step. " + useRemove,
	"taint":      useReplace,
	"untaint":    "No work is ever marked as tainted. " + useReplace,
	"refresh":    useDrift,
	"output":     "`cantus list --format json` gives each work with its ISWC and its standing.",
	"workspace":  "Each provider block names its environment, and state is kept apart for each environment and account.",
	"providers":  builtIn,
	"get":        builtIn,
	"login":      "Credentials come from environment variables, and `cantus doctor` says which are missing.",
}

// terraformFlags say the same of its flags.
var terraformFlags = map[string]string{
	"destroy":          terraformCommands["destroy"],
	"refresh-only":     useDrift,
	"var":              useLocals,
	"var-file":         useLocals,
	"state":            useStore,
	"backend":          useStore,
	"backend-config":   useStore,
	"migrate-state":    useStore,
	"lock":             useLock,
	"lock-timeout":     useLock,
	"upgrade":          builtIn,
	"parallelism":      "Requests are sent in batches, at the pace that each provider block allows.",
	"compact-warnings": "Repeated warnings are grouped unless you give --full.",
	"json":             "This command has no JSON. `cantus plan`, `cantus status` and `cantus show` have, and `--diagnostics json` is for errors and warnings.",
}

// addTerraformHabits takes what the hands of a Terraform user type. Help lists none of it.
func (a *app) addTerraformHabits(root *cobra.Command) {
	root.PersistentFlags().BoolVar(&a.input, "input", true, "with false, fail instead of asking for approval")
	root.PersistentFlags().Lookup("input").Hidden = true
	for path, advice := range terraformCommands {
		words := strings.Fields(path)
		parent, _, _ := root.Find(words[:len(words)-1])
		parent.AddCommand(&cobra.Command{
			Use: words[len(words)-1], Long: advice, Hidden: true,
			FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
			RunE:               func(*cobra.Command, []string) error { return fmt.Errorf("there is no `cantus %s`. %s", path, advice) },
		})
	}
}

// explainFlagError says what to do instead, or else where the flags are listed.
func explainFlagError(cmd *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		if advice := terraformFlags[unknown.GetSpecifiedName()]; advice != "" {
			return fmt.Errorf("%w. %s", err, advice)
		}
	}
	return fmt.Errorf("%w; `%s --help` lists the flags", err, cmd.CommandPath())
}
