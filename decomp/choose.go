package decomp

import "fmt"

// Choose returns the layout of that many ranks whose halos cost least. The other
// arguments are those of New.
func Choose(nx, ny, ranks, least int) (Layout, error) {
	return choose(nx, ny, ranks, least, Layout.cost)
}

func choose(nx, ny, ranks, least int, cost func(Layout) int) (Layout, error) {
	if err := checkGrid(nx, ny); err != nil {
		return Layout{}, err
	}
	if ranks < 1 {
		return Layout{}, fmt.Errorf("%d ranks: there must be at least 1", ranks)
	}
	var best Layout
	for px := 1; px <= min(ranks, mostBlocks(nx, least)); px++ {
		l := Layout{nx: nx, ny: ny, px: px, py: ranks / px}
		if ranks%px != 0 || l.py > mostBlocks(ny, least) {
			continue
		}
		if best.px == 0 || cost(l) < cost(best) {
			best = l
		}
	}
	if best.px == 0 {
		return Layout{}, fmt.Errorf("%d ranks cut %s into blocks thinner than the halo of %d cells: %s",
			ranks, cells(nx, ny), least, wouldFit(Most(nx, ny, ranks, least)))
	}
	return best, nil
}

// cost is the total length of the cuts between blocks. A cut from south to north counts
// double, since it splits the rows: its halo is scattered in memory, and a row of output must
// be gathered from several ranks. It counts four times if the rows become too short for the
// kernel's full speed.
func (l Layout) cost() int {
	const shortRow = 128
	weight := 2
	if l.nx/l.px < shortRow {
		weight = 4
	}
	return weight*(l.px-1)*l.ny + (l.py-1)*l.nx
}

// Most returns the largest number of ranks, up to limit, for which Choose finds
// a layout. It is at least 1.
func Most(nx, ny, limit, least int) int {
	most := 1
	for px := 1; px <= min(limit, mostBlocks(nx, least)); px++ {
		most = max(most, px*min(limit/px, mostBlocks(ny, least)))
	}
	return most
}
