package casefile

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2/unstable"

	"mrswpar/internal/formula"
)

const decimalCommaAdvice = "this looks like a decimal comma: write numbers with a point"

var (
	commaInNumber = regexp.MustCompile(`^[^=]*=\s*[-+]?\d+,\d`)
	// mixedCommas matches a list such as "0,5, 1, 1,5": whole numbers and pairs like 0,5, with a comma and a space
	// between one item and the next.
	mixedCommas = regexp.MustCompile(`^[-+]?\d+(,\d+)?(,\s+[-+]?\d+(,\d+)?)+$`)
	commaPair   = regexp.MustCompile(`\d,\d`)
	barePoint   = regexp.MustCompile(`^[^"']*[=,\[]\s*[-+]?(\.\d+|\d+\.)([eE][-+]?\d+)?\s*([,\]#]|$)`)
	quotedText  = regexp.MustCompile(`"[^"]*"|'[^']*'`)
	// foreignName finds a key that has a character outside ASCII.
	foreignName  = regexp.MustCompile(`(?:^|[{,.])\s*([\w-]*[^\x00-\x7f][^\s=.,\[\]{}]*)\s*[=.]`)
	windowsPath  = regexp.MustCompile(`"[^"]*\\`)
	unquotedText = regexp.MustCompile(`^\s*[\w.]+\s*=[^"'#]*[\pL*/^(][^"'#]*(#|$)`)
)

// hasDecimalCommas reports whether a list such as "0,5, 1,5" may have been meant as 0.5 and 1.5.
func hasDecimalCommas(list string) bool {
	return mixedCommas.MatchString(list) && commaPair.MatchString(list)
}

// syntaxError shows the line that is not TOML, and the likely cause.
func (p *parser) syntaxError(err error) error {
	var located *unstable.ParserError
	if !errors.As(err, &located) {
		return p.origin.errorf("%v", err)
	}
	offset := uint32(len(strings.TrimRight(p.text, "\n")))
	if len(located.Highlight) > 0 {
		offset = p.toml.Range(located.Highlight).Offset
	}
	at := p.placeOf(offset)
	line := strings.Split(p.text, "\n")[at.line-1]
	if i := strings.IndexFunc(line, func(r rune) bool { return r < ' ' && r != '\t' || r == 0x7f }); i >= 0 {
		return at.errorf("the byte 0x%02X in column %d is not text: delete it, unless this is not a text file at all; a case is written in TOML",
			line[i], utf8.RuneCountInString(line[:i])+1)
	}
	// The library's message shows only the first byte of an unexpected character, which garbles one outside ASCII.
	complaint := located.Message
	if r, _ := utf8.DecodeRuneInString(p.text[offset:]); r > unicode.MaxASCII {
		complaint = fmt.Sprintf("%c is not allowed outside quotes", r)
	}
	return at.errorf("%s: %s", abridge(strings.TrimSpace(line)), likelyCause(line, complaint))
}

func likelyCause(line, complaint string) string {
	code, _, _ := strings.Cut(line, "#")
	for _, r := range quotedText.ReplaceAllString(code, "") {
		switch {
		case strings.ContainsRune("“”„‘’«»", r):
			return fmt.Sprintf(`%c is a curly quote: use straight ones, "`, r)
		case strings.ContainsRune("−–—", r):
			return fmt.Sprintf("%c is not the keyboard's minus sign: use -", r)
		case r > unicode.MaxASCII && unicode.In(r, unicode.Z, unicode.Cf):
			return fmt.Sprintf("the line has an invisible character, %U: retype its spaces", r)
		}
	}
	bare := quotedText.ReplaceAllString(code, `""`)
	if m := foreignName.FindStringSubmatch(bare); m != nil {
		return fmt.Sprintf(`quote the name, as in "%s", since TOML takes only ASCII in a bare one`, m[1])
	}
	if err := formula.RespellNumber(bare); err != nil {
		return err.Error()
	}
	switch {
	case commaInNumber.MatchString(code):
		return decimalCommaAdvice + " and no commas"
	case barePoint.MatchString(code):
		return "a decimal point needs a digit on each side, as in 0.5 or 2.0"
	case windowsPath.MatchString(code):
		return `a backslash starts an escape: write paths with /`
	case unquotedText.MatchString(line):
		return "put words and formulas in quotes"
	}
	return "not valid TOML: " + complaint
}
