package cli_test

import (
	"slices"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/xuri/excelize/v2"

	"cantus/internal/format/ebr"
)

// template FILE HEADING... writes an empty workbook with all the columns but those.
func templateCommand(ts *testscript.TestScript, _ bool, args []string) {
	header := slices.DeleteFunc(ebr.Header(ebr.English), func(heading string) bool { return slices.Contains(args[1:], heading) })
	book := excelize.NewFile()
	ts.Check(book.SetSheetRow("Sheet1", "A1", &header))
	ts.Check(book.SaveAs(ts.MkAbs(args[0])))
}
