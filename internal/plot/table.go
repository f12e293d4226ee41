package plot

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"mrswpar/internal/folder"
	"mrswpar/internal/plot/figure"
	"mrswpar/io/history"
)

// table holds the numbers of a scene's curves, laid out as probes.csv is: first the facets that tell curves apart,
// then the coordinates along the curves, then a column for each field.
type table struct {
	keys        []facet
	coordinates []string
	fields      []string
	blocks      []block
}

// block is the rows of the curves that differ only in their field.
type block struct {
	keys       []string
	coordinate int
	curves     []figure.Curve // one for each field; empty if the field has none here
}

func (p *Picture) tabulate() (table, error) {
	if err := p.checkTarget(); err != nil {
		return table{}, err
	}
	sc, err := p.scene(p.request.Times)
	if err != nil {
		return table{}, err
	}
	if sc.maps {
		return table{}, errors.New("a CSV file holds curves, not maps: choose --slice, --spectrum, --history or --probes; " +
			"--slice with --time all gives the numbers of a Hovmöller diagram")
	}
	t := table{coordinates: values(distinct(sc.items, byAxis)), fields: values(distinct(sc.items, byField))}
	t.coordinates = slices.Compact(t.coordinates)
	t.keys = slices.DeleteFunc([]facet{byRun, byProbe, bySlice, byTime}, func(f facet) bool { return !varies(sc.items, f) })
	held := memoryGuard{items: len(sc.items)}
	for _, members := range group(sc.items, append(slices.Clone(t.keys), byAxis)) {
		b := block{coordinate: slices.Index(t.coordinates, members[0].tags[byAxis].value), curves: make([]figure.Curve, len(t.fields))}
		for _, key := range t.keys {
			b.keys = append(b.keys, members[0].tags[key].value)
		}
		for _, it := range members {
			panel, err := it.read()
			if err == nil {
				err = held.add(panel)
			}
			if err != nil {
				return t, err
			}
			curve := panel.Curves[0]
			if len(p.request.Zoom) > 0 {
				first, end := within(curve.X, panel.X.Range)
				curve.X, curve.Y = curve.X[first:end], curve.Y[first:end]
			}
			b.curves[slices.Index(t.fields, it.tags[byField].value)] = curve
		}
		t.blocks = append(t.blocks, b)
	}
	return t, nil
}

func values(tags []tag) []string {
	words := make([]string, len(tags))
	for i, t := range tags {
		words[i] = t.value
	}
	return words
}

// checkTarget keeps a CSV file from replacing a table that a run wrote, or that the request reads.
func (p *Picture) checkTarget() error {
	isRead := func(path string) bool { return folder.SameFile(path, p.Path) }
	if folder.IsTable(p.Path, p.request.Runs...) || slices.ContainsFunc(p.request.Runs, isRead) {
		return fmt.Errorf("--out %s would replace the output of a run: choose another name", p.Path)
	}
	return nil
}

// save leaves no file if it cannot write all of it.
func (t table) save(path string) error {
	if err := makeFolderFor(path); err != nil {
		return err
	}
	var keys []string
	for _, key := range t.keys {
		keys = append(keys, string(key))
	}
	out, err := history.Create(path, slices.Concat(keys, t.coordinates, t.fields))
	if err != nil {
		return err
	}
	for _, b := range t.blocks {
		if err = b.write(out, len(t.coordinates)); err != nil {
			break
		}
	}
	if err = cmp.Or(err, out.Close()); err != nil {
		_ = os.Remove(path)
	}
	return err
}

// write gives a row to each coordinate at which any of the curves has a point, with NaN for the others.
func (b block) write(out *history.Table, coordinates int) error {
	next := make([]int, len(b.curves))
	numbers := make([]float64, coordinates+len(b.curves))
	for x := b.least(next); !math.IsInf(x, 1); x = b.least(next) {
		for i := range numbers {
			numbers[i] = math.NaN()
		}
		numbers[b.coordinate] = x
		for k, curve := range b.curves {
			if next[k] < len(curve.X) && curve.X[next[k]] == x {
				numbers[coordinates+k] = curve.Y[next[k]]
				next[k]++
			}
		}
		for _, key := range b.keys {
			out.Text(key)
		}
		for _, v := range numbers {
			out.Float(v)
		}
		if err := out.EndRow(); err != nil {
			return err
		}
	}
	return nil
}

// least returns the lowest coordinate of the curves' next points, or infinity when all have been written.
func (b block) least(next []int) float64 {
	x := math.Inf(1)
	for k, curve := range b.curves {
		if next[k] < len(curve.X) && curve.X[next[k]] < x {
			x = curve.X[next[k]]
		}
	}
	return x
}
