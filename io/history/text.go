package history

import "strings"

// guard, at the start of a cell, keeps a spreadsheet from evaluating the cell as a formula.
const guard = "'"

// needsGuard reports whether text looks like a formula. Text that starts with the
// guard gets another, so that reading can tell which guards to remove.
func needsGuard(text string) bool {
	text = strings.TrimLeft(text, " \t\r\n")
	return strings.IndexAny(text, "=+-@"+guard) == 0
}

func appendText(data []byte, text string) []byte {
	// Spreadsheets in many countries split cells at a semicolon or a tab too.
	quoted := text == "" || strings.ContainsAny(text, "\",;\t\r\n") || strings.TrimSpace(text) != text
	if quoted {
		data = append(data, '"')
	}
	if needsGuard(text) {
		data = append(data, guard...)
	}
	for i := range len(text) {
		if text[i] == '"' {
			data = append(data, '"')
		}
		data = append(data, text[i])
	}
	if quoted {
		data = append(data, '"')
	}
	return data
}

func unguarded(cell string) string {
	if text, found := strings.CutPrefix(cell, guard); found && needsGuard(text) {
		return text
	}
	return cell
}
