package console

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"mrswpar/internal/solver"
)

const (
	barSteps    = 1000
	barPause    = 200 * time.Millisecond
	firstLine   = 2 * time.Second // the pause between a log's lines doubles from here
	longestLine = 10 * time.Minute
)

// progress is a bar on a terminal, and a line now and then in a log.
type progress struct {
	out        io.Writer
	bar        *progressbar.ProgressBar
	start, end float64
	began, due time.Time
	pause      time.Duration
}

func newProgress(out io.Writer, start, end float64) *progress {
	p := &progress{out: out, start: start, end: end, began: time.Now(), pause: firstLine}
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		p.pause = barPause
		p.bar = progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(out), progressbar.OptionSetWidth(20),
			progressbar.OptionSetPredictTime(false), progressbar.OptionShowDescriptionAtLineEnd())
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
	text := fmt.Sprintf("t = %.6g of %.6g, step %d, %s left", clock.Time, p.end, clock.Step, time.Duration(left+0.5)*time.Second)
	if p.bar == nil {
		fmt.Fprintf(p.out, "%3d%%  %s\n", int(100*clock.Time/p.end), text)
		p.pause = min(2*p.pause, longestLine)
	} else {
		p.bar.Describe(text)
		_ = p.bar.Set(int(barSteps * clock.Time / p.end)) // a bar that cannot be drawn harms no run
	}
	p.due = now.Add(p.pause)
}

func (p *progress) erase() {
	if p != nil && p.bar != nil {
		_ = p.bar.Clear() // likewise
	}
}
