package scaffold

import (
	"bytes"
	"cmp"
	"fmt"
	"path"
	"regexp"
	"strconv"
	"strings"
	"text/template"
	"unicode"

	"cantus/internal/layout"
)

// Placeholder stands for the place where the user keeps a copy of Cantus. No
// GitHub organisation can take the name, since it has an underscore.
const Placeholder = "YOUR_ORGANISATION/cantus@main"

// GitLabEntry is the one file that GitLab reads by itself.
const GitLabEntry = ".gitlab-ci.yml"

// CI describes the workflows to write.
type CI struct {
	// Host is "github" or "gitlab".
	Host string
	// Source is the repository on that host that holds Cantus, as OWNER/NAME@REF.
	Source string
	// Directory is the catalogue's folder in its repository, or "" for the top.
	Directory string
	// Included asks for a GitLab file that an existing GitLabEntry can include.
	Included bool
}

// blanks are what the templates leave open.
type blanks struct {
	Source, Project, Ref string
	Directory, State     string
	// Suffix keeps apart the workflows of several catalogues in one repository.
	Suffix string
}

// Workflows returns the workflow files, named from the top of the repository.
func (ci CI) Workflows() ([]File, error) {
	b, err := ci.blanks()
	if err != nil {
		return nil, err
	}
	type destination struct{ template, name string }
	var destinations []destination
	switch {
	case ci.Host == "github":
		for _, job := range []string{"check", "apply", "drift"} {
			destinations = append(destinations, destination{job + ".yml", ".github/workflows/cantus-" + job + b.Suffix + ".yml"})
		}
	case ci.Host == "gitlab" && ci.Included:
		destinations = []destination{{"gitlab-ci.yml", ".gitlab/cantus" + b.Suffix + ".yml"}}
	case ci.Host == "gitlab":
		destinations = []destination{{"gitlab-ci.yml", GitLabEntry}}
	default:
		return nil, fmt.Errorf("there are workflows for github and gitlab, and none for %q", ci.Host)
	}
	parsed, err := template.New("").Delims("<%", "%>").Funcs(template.FuncMap{"quote": strconv.Quote}).ParseFS(templates, "templates/"+ci.Host+"/*")
	if err != nil {
		return nil, err
	}
	var files []File
	for _, d := range destinations {
		var content bytes.Buffer
		if err := parsed.ExecuteTemplate(&content, d.template, b); err != nil {
			return nil, err
		}
		files = append(files, File{d.name, content.Bytes()})
	}
	return files, nil
}

func (ci CI) blanks() (blanks, error) {
	b := blanks{Source: cmp.Or(ci.Source, Placeholder), Directory: cmp.Or(ci.Directory, "."), State: path.Join(ci.Directory, layout.StateFolder)}
	if !regexp.MustCompile(`^\w[\w.-]*(/[\w.-]+)+@\w[\w./-]*$`).MatchString(b.Source) {
		return b, fmt.Errorf("%q does not name a repository and a version, as OWNER/NAME@REF does", b.Source)
	}
	b.Project, b.Ref, _ = strings.Cut(b.Source, "@")
	// Both hosts expand variables and patterns even in quoted paths.
	if strings.ContainsAny(b.Directory, `$*?[]{}!\`) || strings.ContainsFunc(b.Directory, unicode.IsControl) {
		return b, fmt.Errorf("a workflow would misread the folder name %q: rename the folder", b.Directory)
	}
	for word := range strings.FieldsFuncSeq(ci.Directory, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		b.Suffix += "-" + word
	}
	return b, nil
}

// Wrote reports whether a GitLab file has this catalogue's jobs already.
func (ci CI) Wrote(gitlabFile []byte) bool {
	b, err := ci.blanks()
	return err == nil && bytes.Contains(gitlabFile, []byte("\ncantus-apply"+b.Suffix+":"))
}
