package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"cantus/internal/catalog/scaffold"
	"cantus/internal/history/git"
	"cantus/internal/workspace"
)

func (a *app) initCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "init",
		Short: "Start a catalogue",
		Long: `Write a small catalogue on the simulator, which applies as it is. With --ci, also
write the workflows that check pull requests, apply on merge and look for drift;
in an existing catalogue, write only those. No file is ever overwritten.`,
		Example: `  cantus init
  cantus -C catalogue init                # creates the folder
  cantus init --ci github --ci-source my-organisation/cantus@v1`,
		Args: cobra.NoArgs,
	}
	host := choice{options: []string{"github", "gitlab"}}
	host.attach(cmd, cmd.Flags(), "ci", "also write the workflows for this host")
	source := cmd.Flags().String("ci-source", "", "the repository on that host with your copy of Cantus, as `OWNER/NAME@REF`")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if host.value == "" && *source != "" {
			return errors.New("--ci-source goes with --ci")
		}
		starter, err := workspace.Starter(a.dir)
		if err != nil {
			return err
		}
		if err := os.MkdirAll(a.dir, 0o777); err != nil {
			return fmt.Errorf("cannot make the catalogue's folder: %w", err)
		}
		switch {
		case host.value != "":
			return a.initWithCI(cmd.Context(), starter, scaffold.CI{Host: host.value, Source: *source})
		case starter == nil:
			return errors.New("this folder has a catalogue already, and nothing was written; --ci adds workflows to it, and -C selects another folder")
		}
		return a.start(starter)
	}
	return cmd
}

func (a *app) start(starter []scaffold.File) error {
	if err := a.writeNew(a.dir, starter); err != nil || starter == nil {
		return err
	}
	a.printf("The catalogue is on the simulator, so nothing reaches a real registry. In its folder, try `cantus plan`, then `cantus apply`.")
	return nil
}

func (a *app) initWithCI(ctx context.Context, starter []scaffold.File, ci scaffold.CI) error {
	top, prefix, err := git.Top(ctx, a.dir)
	if err != nil {
		return err
	}
	ci.Directory = prefix
	workflows, err := ci.Workflows()
	if err != nil {
		return err
	}
	if entry, err := os.ReadFile(filepath.Join(top, scaffold.GitLabEntry)); ci.Host == "gitlab" && err == nil && !ci.Wrote(entry) {
		ci.Included = true
		if workflows, err = ci.Workflows(); err != nil {
			return err
		}
	}
	if err := errors.Join(a.start(starter), a.writeNew(top, workflows)); err != nil {
		return err
	}
	if ci.Included {
		a.printf("Add `include: [{local: %s}]` to %s.", workflows[0].Name, scaffold.GitLabEntry)
	}
	if ci.Source == "" {
		owner, _, _ := strings.Cut(scaffold.Placeholder, "/")
		a.printf("The workflows build Cantus from your copy of its source. Where they say %s, name the repository that holds it.", owner)
	}
	return nil
}

// writeNew writes the files that do not exist yet, and says which those were.
func (a *app) writeNew(dir string, files []scaffold.File) error {
	for _, file := range files {
		name := filepath.Join(dir, filepath.FromSlash(file.Name))
		switch written, err := file.Write(dir); {
		case err != nil:
			return fmt.Errorf("cannot write %s: %w", name, err)
		case written:
			a.printf("Wrote %s", name)
		default:
			a.printf("Kept %s, which exists already", name)
		}
	}
	return nil
}
