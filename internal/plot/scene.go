package plot

import (
	"slices"

	"mrswpar/internal/plot/figure"
)

// scene is all that a picture shows, before any of it is read.
type scene struct {
	items  []item
	facets []facet // each combination of these gets a panel
	title  string
	maps   bool // the items are maps, not curves
}

// item is one curve or one map. Reading it gives a panel with that alone, or with a curve and its fit.
type item struct {
	tags  map[facet]tag
	about string // its field in words, or ""
	read  func() (figure.Panel, error)
}

// facet is one way in which the items of a scene can differ.
type facet string

const (
	byField facet = "field"
	bySlice facet = "slice"
	byTime  facet = "time"
	byRun   facet = "run"
	byGrid  facet = "grid"
	byProbe facet = "probe"
	// byAxis keeps curves along different coordinates apart.
	byAxis facet = "axis"
)

// tag is an item's value of a facet.
type tag struct {
	text  string // for a picture
	value string // for a CSV file
	index int    // tells apart two runs with one label
}

func named(name string) tag { return tag{text: name, value: name} }

// facets returns those that the request gives a panel each, or else the defaults.
func (r Request) facets(defaults ...facet) []facet {
	if len(r.Panels) == 0 {
		return defaults
	}
	var facets []facet
	for _, word := range r.Panels {
		facets = append(facets, facet(word))
	}
	return facets
}

// group sorts items into one group for each combination of the facets' values. In the order of the groups, the first
// facet varies slowest.
func group(items []item, facets []facet) [][]item {
	ranks := map[facet]map[tag]int{}
	for _, f := range facets {
		ranks[f] = map[tag]int{}
		for rank, t := range distinct(items, f) {
			ranks[f][t] = rank
		}
	}
	type ranked struct {
		item
		ranks []int
	}
	sorted := make([]ranked, len(items))
	for i, it := range items {
		sorted[i].item = it
		for _, f := range facets {
			sorted[i].ranks = append(sorted[i].ranks, ranks[f][it.tags[f]])
		}
		sorted[i].ranks = append(sorted[i].ranks, i) // keeps a group in the order of the scene
	}
	slices.SortFunc(sorted, func(a, b ranked) int { return slices.Compare(a.ranks, b.ranks) })
	var groups [][]item
	for i, next := range sorted {
		if i == 0 || !slices.Equal(sorted[i-1].ranks[:len(facets)], next.ranks[:len(facets)]) {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], next.item)
	}
	return groups
}

// distinct lists a facet's values in the order of their first appearance.
func distinct(items []item, f facet) []tag {
	var tags []tag
	seen := map[tag]bool{}
	for _, it := range items {
		if t := it.tags[f]; !seen[t] {
			tags, seen[t] = append(tags, t), true
		}
	}
	return tags
}

func varies(items []item, f facet) bool {
	return slices.ContainsFunc(items, func(it item) bool { return it.tags[f] != items[0].tags[f] })
}

// memoryGuard estimates the size of the unread items from those that have been read, and refuses them if they would not fit.
type memoryGuard struct {
	items, read   int
	held, checked int64 // bytes now, and when the system was last asked
}

func (b *memoryGuard) add(panel figure.Panel) error {
	b.read++
	b.held += 8 * int64(panel.Numbers())
	if b.held <= 2*b.checked {
		return nil
	}
	b.checked = b.held
	rest := b.held / int64(b.read) * int64(b.items-b.read)
	return checkRoom(rest, allAsked, askLess)
}

const allAsked, askLess = "reading all that was asked for", "choose less with --field and --time"

// checkRoomForItems refuses a list of items that would fill the memory even before their data are read.
func checkRoomForItems(n int) error {
	const itemBytes = 1000 // mostly its tags
	return checkRoom(itemBytes*int64(n), allAsked, askLess)
}
