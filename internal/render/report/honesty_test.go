package report_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"

	"cantus/internal/test/browsertest"
)

// contents returns a page's markup and its data, without its style and script.
func contents(t *testing.T, name string) (markup string, data gjson.Result) {
	parts := regexp.MustCompile(`(?s)<body>(.*)<script type="application/json" id="data">(.*?)</script>`).FindStringSubmatch(read(t, name))
	require.NotNil(t, parts)
	return parts[1], gjson.Parse(parts[2])
}

const unsureWork = `
work "unsure" {
  code               = "NS0020"
  title              = "Unsure"
  placeholder_shares = true
  hold_until_valid   = ["socan", "prs"]

  writer {
    party = party.ada_roy
    role  = "C"
    share = 12.3456
  }
}
`

// testPlaceholders needs a catalogue of its own, with figures that nothing else has.
func testPlaceholders(t *testing.T, tab *browsertest.Tab, _ pages) {
	c := newExample(t)
	c.Write("unsure.hcl", unsureWork)
	c.Commit("Import a download")
	c.Replace("unsure.hcl", "12.3456", "65.4321")
	c.Commit("Guess again")
	unsure := []string{c.report(), c.report("--party", "ada_roy")}
	c.Replace("unsure.hcl", "65.4321", "100")
	c.Replace("unsure.hcl", "placeholder_shares = true", "")
	c.Commit("Enter the real share")
	settled := []string{c.report(), c.report("--party", "ada_roy")}
	for _, name := range append(unsure, settled...) {
		assert.Empty(t, regexp.MustCompile(`12\.?3456|65\.?4321`).FindString(read(t, name)), "no placeholder is in the page")
	}

	tab.Open(unsure[0], "")
	assert.Equal(t, []string{"On hold", "Shares not known"}, tab.Texts(".concern h3"))
	follow(tab, ".concern:last-child h4 a")
	assert.Contains(t, text(tab, "tbody"), "Unsure Ada Roy NS0020 No ISWC Not known")
	follow(tab, "tbody a")
	assert.Contains(t, text(tab, "#view .notice"), "The shares are not known.")
	assert.Empty(t, tab.Texts("#view .bar"))
	tab.Open(settled[1], "#/work/NS0020")
	assert.Contains(t, tab.Texts(".differences p"), "Ada Roy, performing share: from share not known to 100%")
}

func TestRehearsalsNeverPassForRealRegistrations(t *testing.T) {
	t.Parallel()
	c := newExample(t)
	c.run("apply", "--auto-approve")
	c.Replace("providers.hcl", `"simulator"`, `"production"`)
	c.Replace("providers.hcl", `"simulator"`, `"sandbox"`)
	markup, data := contents(t, c.report())
	assert.Contains(t, markup, "Answers from PRS come from a simulator. Answers from SOCAN come from a test system.")
	assert.Equal(t, "simulated", data.Get(`occasions.#(registry.id="iswc").registry.rehearsal`).String(), "the earlier answers are still marked")
	assert.Equal(t, 2, strings.Count(markup, "Nothing has been recorded with this registry yet."))

	c.Replace("providers.hcl", `"sandbox"`, `"production"`)
	c.Replace("providers_cwr.hcl", `"simulator"`, `"production"`)
	markup, _ = contents(t, c.report())
	assert.NotContains(t, markup, "not real registrations")
}

func TestWorkRegisteredEarlierAwaitsNoAnswer(t *testing.T) {
	t.Parallel()
	c := newExample(t)
	c.Replace("songs.hcl", `title = "Harbour Lights"`, "title = \"Harbour Lights\"\nalready_registered = [\"socan\"]")
	c.run("apply", "--auto-approve")
	for _, flags := range [][]string{nil, {"--party", "june_okafor"}} {
		markup, data := contents(t, c.report(flags...))
		assert.Contains(t, markup, "<b>1</b> Registered earlier")
		socan := data.Get(`works.#(code="NS0003").standings.1`).String()
		assert.Equal(t, "earlier", data.Get("standings."+socan+".kind").String())
	}
}

func TestWarningAboutStateIsOnThePage(t *testing.T) {
	t.Parallel()
	c := newExample(t)
	c.Commit("Start")
	c.run("apply", "--auto-approve")
	c.Commit("Apply")
	c.Git("revert", "--no-edit", "HEAD")
	whole, _ := contents(t, c.report())
	assert.Regexp(t, `Take care with this report\.</strong> .*git`, whole)
	copied, _ := contents(t, c.report("--party", "ada_roy"))
	assert.Contains(t, copied, "Take care with this report.</strong> The records of what was sent may be incomplete")
}
