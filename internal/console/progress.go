package console

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"mrswpar/internal/solver"
)

const (
	barWidth    = 12
	barFrame    = 9        // the columns of the percentage, the bar's ends and the gaps
	clearRight  = "\x1b[K" // makes a terminal erase the rest of the line
	barPause    = 200 * time.Millisecond
	firstLine   = 2 * time.Second // the pause between a log's lines doubles from here
	longestLine = 10 * time.Minute
)

// progress is a bar on a terminal, and a line now and then in a log.
type progress struct {
	out        io.Writer
	terminal   *os.File // nil in a log
	start, end float64
	began, due time.Time
	pause      time.Duration
}

func newProgress(out io.Writer, start, end float64) *progress {
	p := &progress{out: out, start: start, end: end, began: time.Now(), pause: firstLine}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		p.pause, p.terminal = barPause, file
	}
	p.due = p.began.Add(p.pause)
	return p
}

func (p *progress) show(clock solver.Clock) {
	now := time.Now()
	if now.Before(p.due) {
		return
	}
	const century = 100 * 365 * 24 * 3600
	left := min(now.Sub(p.began).Seconds()*(p.end-clock.Time)/(clock.Time-p.start), century)
	facts := []string{
		fmt.Sprint(time.Duration(left+0.5)*time.Second, " left"), fmt.Sprintf("t = %.6g of %.6g", clock.Time, p.end), fmt.Sprint("step ", clock.Step),
	}
	if p.terminal == nil {
		fmt.Fprintf(p.out, "%3d%%  %s\n", int(100*clock.Time/p.end), fit(facts, math.MaxInt))
		p.pause = min(2*p.pause, longestLine)
	} else {
		columns, _, _ := term.GetSize(int(p.terminal.Fd())) // 0 if it is not known
		done := clock.Time / p.end
		fmt.Fprintf(p.out, "\r%3d%% |%-*s| %s"+clearRight, int(100*done), barWidth, strings.Repeat("█", int(barWidth*done)),
			fit(facts, cmp.Or(columns, 80)-barWidth-barFrame))
	}
	p.due = now.Add(p.pause)
}

// fit joins as many of the leading facts as fit in the width, since a line that wraps cannot be redrawn in place.
func fit(facts []string, columns int) string {
	for len(facts) > 0 && len(strings.Join(facts, ", ")) > columns {
		facts = facts[:len(facts)-1]
	}
	return strings.Join(facts, ", ")
}

func (p *progress) erase() {
	if p != nil && p.terminal != nil {
		fmt.Fprint(p.out, "\r"+clearRight)
	}
}
