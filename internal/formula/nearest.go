package formula

import "strings"

// Nearest returns the candidate that word is most likely a misspelling of, if any is close. Letter case is ignored.
// Of candidates that are equally close, it returns the first.
func Nearest(word string, candidates []string) (string, bool) {
	const longestWord = 64 // the distance takes quadratic time
	letters := []rune(strings.ToLower(word))
	if len(letters) > longestWord {
		return "", false
	}
	best, least := "", min(len(letters), (len(letters)+3)/3+1)
	for _, candidate := range candidates {
		if d := distance(letters, []rune(strings.ToLower(candidate))); d < least {
			best, least = candidate, d
		}
	}
	return best, best != ""
}

// distance counts the insertions, deletions, changes and swaps of neighbours that turn a into b.
func distance(a, b []rune) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range b {
			change := previous[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
