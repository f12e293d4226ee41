// Accuracy draws each variant's error against its running time, and prints the numbers.
package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"slices"

	"mrswpar/internal/plot/figure"
	"mrswpar/internal/verify"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: accuracy PICTURE.png")
	}
	if err := draw(os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func draw(path string) error {
	const width = 1000
	format, err := figure.FormatOf(path)
	if err != nil {
		return err
	}
	panels := map[string]*figure.Panel{
		"vortex-travelling": newPanel("A travelling vortex, t = 4", "mean error in u"),
		"example6":          newPanel("Example 6, with a shock, t = 4", "mean error of the five fields"),
	}
	fmt.Printf("%-18s %-7s %5s %9s %8s\n", "problem", "variant", "cells", "error", "seconds")
	err = verify.Trials(func(t verify.Trial) {
		fmt.Printf("%-18s %-7s %5d %9.2e %8.4f\n", t.Problem, t.Variant, t.Cells, t.Error, t.Seconds)
		add(panels[t.Problem], t)
	})
	if err != nil {
		return err
	}
	whole := figure.Figure{Title: "Error against time on one core", Columns: 2, Panels: []figure.Panel{*panels["vortex-travelling"], *panels["example6"]}}
	var picture bytes.Buffer
	if err := whole.Encode(&picture, format, width); err != nil {
		return err
	}
	return os.WriteFile(path, picture.Bytes(), 0o666)
}

func newPanel(title, measure string) *figure.Panel {
	return &figure.Panel{
		Title: title,
		X:     figure.Axis{Label: "running time", Units: "s", Range: figure.Empty(), Log: true},
		Y:     figure.Axis{Label: measure, Range: figure.Empty(), Log: true},
		// The first curve is drawn thickest.
		Curves: []figure.Curve{{Label: "fine", Markers: true}, {Label: "sharp", Markers: true}, {Label: "paper", Markers: true}},
	}
}

// add puts a trial on its variant's curve.
func add(panel *figure.Panel, t verify.Trial) {
	curve := &panel.Curves[slices.IndexFunc(panel.Curves, func(c figure.Curve) bool { return c.Label == t.Variant })]
	curve.X, curve.Y = append(curve.X, t.Seconds), append(curve.Y, t.Error)
	panel.X.Cover(t.Seconds)
	panel.Y.Cover(t.Error)
}
