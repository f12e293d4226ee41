package casefile

import (
	"slices"
	"strings"
)

// resolvedText writes the document out in the order of the keys. Formulas stay as they were written,
// so the result can take overrides just as the original did.
func (l *loader) resolvedText() string {
	var blocks []string
	if title := l.get("title"); title != nil {
		blocks = append(blocks, "title = "+quote(title.text)+"\n")
	}
	for _, name := range tableNames() {
		members := slices.Clone(l.table(name).items)
		if name == tracersTable {
			for _, tracer := range members {
				blocks = append(blocks, block("["+name+"."+quoteKey(tracer.name)+"]", tracer.items))
			}
			continue
		}
		if !holdsNames(name) {
			order := keyNames()
			slices.SortFunc(members, func(a, b *value) int {
				return slices.Index(order, name+"."+a.name) - slices.Index(order, name+"."+b.name)
			})
		}
		if len(members) > 0 {
			blocks = append(blocks, block("["+name+"]", members)+l.dependentDefaults(name))
		}
	}
	if list := l.get(probeKey); list != nil {
		for _, probe := range list.items {
			blocks = append(blocks, block("[["+probeKey+"]]", probe.items))
		}
	}
	return strings.Join(blocks, "\n")
}

func block(heading string, members []*value) string {
	lines := []string{heading}
	for _, member := range members {
		lines = append(lines, quoteKey(member.name)+" = "+member.String())
	}
	return strings.Join(lines, "\n") + "\n"
}

// dependentDefaults gives a table's defaults that depend on other keys. They are written as comments, so
// that they still change when those keys are overridden.
func (l *loader) dependentDefaults(table string) string {
	note := func(key, value string) string { return "# " + key + " = " + value + ", the default for this case\n" }
	switch {
	case table == "physics" && !l.has("physics.f"):
		return note("f", quote(sphereCoriolis))
	case table == "output" && !l.has("output.fields"):
		return note("fields", `["`+strings.Join(l.c.Output.Fields, `", "`)+`"]`)
	case table == "stirring" && !l.has("stirring.width"):
		return note("width", formatNumber(l.c.Stirring.Width))
	case table != "scheme" || l.has("scheme.transverse"):
		return ""
	case l.c.Scheme.WENO:
		return note("transverse", `"weno"`)
	}
	return note("transverse", `"minmod"`)
}
