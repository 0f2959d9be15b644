package cli

import (
	"cmp"

	"github.com/spf13/cobra"

	"cantus/internal/catalog/accept"
)

// accept is `drift --accept`.
func (a *app) accept(cmd *cobra.Command, address string) error {
	w, err := a.open(cmd, readState)
	if err != nil {
		return err
	}
	defer w.close()
	registry, edit, err := w.Accept(cmd.Context(), address)
	if err := w.explain(err); err != nil {
		return err
	}

	w.heading(registry)
	switch edit.Kind {
	case accept.Nothing:
		w.printf("%s needs no edit to agree with the registry.", address)
	case accept.ForgetWork:
		w.printf("Edited %s: %s no longer registers with %q, and a removed block forgets it there.", edit.File, address, registry.Scope.Provider)
	case accept.DropDuplicates:
		w.printf("Edited %s: %s no longer has the duplicates whose merge was rejected.", edit.File, address)
	case accept.ReviseWork:
		w.printf("Edited %s in %s:", address, edit.File)
		for _, difference := range edit.Differences {
			w.printf("  %s: %s → %s", difference.Path, cmp.Or(difference.Before, "(none)"), cmp.Or(difference.After, "(none)"))
		}
		for _, party := range edit.Newcomers {
			w.printf("%s has a share of 0, because the registry holds no shares. Set it before you apply.", party)
		}
	}
	return nil
}
