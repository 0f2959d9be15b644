package lists

import "fmt"

// Abridge is [InWords] for the first few of some names, and counts the rest.
func Abridge(names []string) string {
	const most = 3
	if len(names) > most+1 {
		names = append(names[:most:most], fmt.Sprintf("%d more", len(names)-most))
	}
	return InWords(names)
}
