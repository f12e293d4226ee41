package casefile

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

var (
	slurmWithDays = regexp.MustCompile(`^(\d+)-(\d+)(?::(\d+)(?::(\d+))?)?$`)
	// The empty group stands for the days, so that both patterns give the same four parts.
	slurmWithoutDays = regexp.MustCompile(`^()(?:(\d+):)?(\d+):(\d+)$`)
)

// ParseDuration reads a positive length of wall time, written as Go does (90m, 0.1s) or as Slurm does
// (MM:SS, HH:MM:SS, D-HH, D-HH:MM or D-HH:MM:SS). Its errors leave the caller to name the value.
func ParseDuration(text string) (time.Duration, error) {
	text = strings.ToLower(strings.TrimSpace(text))
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		return 0, errors.New("a duration needs a unit, as in 90s, 15m or 2h")
	}
	duration, err := time.ParseDuration(text)
	for _, pattern := range []*regexp.Regexp{slurmWithDays, slurmWithoutDays} {
		if parts := pattern.FindStringSubmatch(text); parts != nil {
			duration, err = addUp(parts[1:])
		}
	}
	if err != nil {
		return 0, errors.New("must be a duration such as 90m, 1h30m, 12:00:00 or 1-12:00:00")
	}
	if duration <= 0 {
		return 0, errors.New("a duration must be positive")
	}
	return duration, nil
}

// addUp sums days, hours, minutes and seconds, each of which is digits or empty.
func addUp(parts []string) (time.Duration, error) {
	seconds := 0.0
	for i, unit := range []float64{86400, 3600, 60, 1} {
		count, _ := strconv.ParseFloat("0"+parts[i], 64)
		seconds += count * unit
	}
	if seconds > time.Duration(math.MaxInt64).Seconds() {
		return 0, strconv.ErrRange
	}
	return time.Duration(seconds) * time.Second, nil
}
