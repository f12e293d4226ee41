package figure

import (
	"strings"

	"mrswpar/internal/plot/canvas"
)

// fit makes a text no wider than room. It shrinks the font a little, and shortens the words if that is not enough.
func (s style) fit(text canvas.Text, room float64) canvas.Text {
	const smallest = 0.7
	if width := s.font.Width(text.Words, text.Size); width > room {
		text.Size *= max(room/width, smallest)
		text.Words = s.shorten(text.Words, text.Size, room+1e-9)
	}
	return text
}

// shorten leaves out the middle, since a label ends in what matters: its time, its scale or its file.
func (s style) shorten(words string, size, room float64) string {
	if s.font.Width(words, size) <= room {
		return words
	}
	letters := []rune(words)
	room -= s.font.Width("…", size)
	kept := 0
	for ; 2*kept < len(letters); kept++ {
		if room -= s.font.Width(string(letters[kept])+string(letters[len(letters)-1-kept]), size); room < 0 {
			break
		}
	}
	return string(letters[:kept]) + "…" + string(letters[len(letters)-kept:])
}

// wrap breaks a text at spaces into a few lines. What is left over stays on the last.
func (s style) wrap(text string, size, room float64) []string {
	const mostLines = 3
	var lines []string
	for word := range strings.FieldsSeq(text) {
		last := len(lines) - 1
		if last >= 0 && (len(lines) == mostLines || s.font.Width(lines[last]+" "+word, size) <= room) {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
