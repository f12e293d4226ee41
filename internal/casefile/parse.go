package casefile

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

const (
	maxNesting = 8    // of dotted keys, arrays and tables; a valid case needs four
	maxMembers = 5000 // of one table; only the tables of the user's own names can grow so long
)

// capitalBoolean finds True and FALSE, which TOML refuses, as the value of a key that takes them.
var capitalBoolean = regexp.MustCompile(`(?im)^[ \t\w.]*(?:balanced|hold|budget)[ \t]*=[ \t]*(true|false)\b`)

// A parser builds values from the TOML library's syntax tree. The library's own decoder is not used, because it
// drops the line numbers that errors need, and cannot ignore the letter case of keys.
type parser struct {
	toml     unstable.Parser
	text     string
	newlines []int
	origin   place
}

// parse reads a TOML document into a table whose fixed keys are in lower case.
func parse(text string, origin place) (*value, error) {
	p := &parser{text: capitalBoolean.ReplaceAllStringFunc(text, strings.ToLower), origin: origin}
	for i := range len(p.text) {
		if p.text[i] == '\n' {
			p.newlines = append(p.newlines, i)
		}
	}
	p.toml.Reset([]byte(p.text))
	root := &value{kind: kindTable, at: origin}
	table, path := root, []string(nil)
	for p.toml.NextExpression() {
		var err error
		if node := p.toml.Expression(); node.Kind == unstable.KeyValue {
			err = p.assign(table, path, node)
		} else {
			table, path, err = p.open(root, node)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := p.toml.Error(); err != nil {
		return nil, p.syntaxError(err)
	}
	return root, nil
}

func (p *parser) placeOf(offset uint32) place {
	at := p.origin
	before, _ := slices.BinarySearch(p.newlines, int(offset))
	at.line = before + 1
	return at
}

// extend adds a part to a key. Only the names in [define], [derived] and [tracers] keep their letter case.
func extend(path []string, part string) []string {
	if len(path) != 1 || !holdsNames(path[0]) {
		part = strings.ToLower(part)
	}
	return append(slices.Clip(path), part)
}

// descend follows a dotted key from the table at the given path, making tables on the way. It returns
// the table that the key's last part belongs in, and the whole path.
func (p *parser) descend(table *value, path []string, node *unstable.Node) (*value, []string, place, error) {
	var at place
	for parts := node.Key(); parts.Next(); {
		at = p.placeOf(parts.Node().Raw.Offset)
		path = extend(path, string(parts.Node().Data))
		if len(path) > maxNesting {
			return nil, nil, at, at.errorf("keys are nested more than %d deep", maxNesting)
		}
		if len(table.items) >= maxMembers {
			return nil, nil, at, at.errorf("a table may have at most %d keys", maxMembers)
		}
		if !parts.IsLast() {
			var err error
			if table, err = container(table, path, kindTable, at); err != nil {
				return nil, nil, at, err
			}
		}
	}
	return table, path, at, nil
}

// container finds or makes the table or array that the last part of the path names.
func container(table *value, path []string, k kind, at place) (*value, error) {
	name := path[len(path)-1]
	if table.member(name) == nil {
		table.put(name, &value{kind: k, at: at})
	}
	found := table.member(name)
	if found.kind != k {
		return nil, givenTwice(path, found, at)
	}
	return found, nil
}

func givenTwice(path []string, first *value, at place) error {
	remedy := "keep one"
	if path[0] == probeKey {
		remedy = "start each probe with [[probe]]"
	}
	return at.errorf("%s is given twice, here and on line %d: %s", abridge(strings.Join(path, ".")), first.at.line, remedy)
}

// open handles a [table] or [[array]] header.
func (p *parser) open(root *value, node *unstable.Node) (*value, []string, error) {
	parent, path, at, err := p.descend(root, nil, node)
	if err != nil {
		return nil, nil, err
	}
	if node.Kind == unstable.Table {
		table, err := container(parent, path, kindTable, at)
		return table, path, err
	}
	array, err := container(parent, path, kindArray, at)
	if err != nil {
		return nil, nil, err
	}
	table := &value{kind: kindTable, at: at}
	array.items = append(array.items, table)
	return table, path, nil
}

func (p *parser) assign(table *value, path []string, node *unstable.Node) error {
	table, path, at, err := p.descend(table, path, node)
	if err != nil {
		return err
	}
	name := path[len(path)-1]
	if first := table.member(name); first != nil {
		return givenTwice(path, first, at)
	}
	v, err := p.convert(node.Value(), path, at)
	if err == nil {
		table.put(name, v)
	}
	return err
}

func (p *parser) convert(node *unstable.Node, path []string, at place) (*value, error) {
	v := &value{text: string(node.Data), at: at}
	switch node.Kind { //nolint:exhaustive // the library's other values are all dates and times
	case unstable.String:
		v.kind = kindString
	case unstable.Bool:
		v.kind = kindBool
	case unstable.Integer, unstable.Float:
		number, err := parseNumber(v.text)
		if err != nil {
			return nil, at.errorf("%s = %s: %v", abridge(strings.Join(path, ".")), abridge(v.text), err)
		}
		v.kind, v.text, v.typed = kindNumber, formatNumber(number), v.text
	case unstable.InlineTable:
		v.kind = kindTable
		for members := node.Children(); members.Next(); {
			if err := p.assign(v, path, members.Node()); err != nil {
				return nil, err
			}
		}
	case unstable.Array:
		v.kind = kindArray
		return v, p.fillArray(v, node, path)
	default:
		v.kind = kindDate
	}
	return v, nil
}

func (p *parser) fillArray(array *value, node *unstable.Node, path []string) error {
	var numbers []unstable.Range
	for items := node.Children(); items.Next(); {
		if items.Node().Kind == unstable.Array {
			return array.at.errorf("%s: a list cannot hold lists", abridge(strings.Join(path, ".")))
		}
		item, err := p.convert(items.Node(), path, array.at)
		if err != nil {
			return err
		}
		if item.kind == kindNumber {
			numbers = append(numbers, items.Node().Raw)
		}
		array.items = append(array.items, item)
	}
	if len(numbers) > 0 {
		last := numbers[len(numbers)-1]
		if list := p.text[numbers[0].Offset : last.Offset+last.Length]; hasDecimalCommas(list) {
			return array.at.errorf("%s = [%s]: %s, and a space after each comma of a list",
				abridge(strings.Join(path, ".")), abridge(list), decimalCommaAdvice)
		}
	}
	return nil
}

func parseNumber(text string) (float64, error) {
	text = strings.ReplaceAll(text, "_", "")
	if whole, err := strconv.ParseInt(text, 0, 64); err == nil && whole != 0 {
		return float64(whole), nil
	}
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || !isFinite(number) {
		return 0, errors.New("must be a finite number")
	}
	return number, nil
}

func isFinite(number float64) bool { return !math.IsNaN(number) && !math.IsInf(number, 0) }
