package gridded

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"sort"
	"strconv"
	"strings"
)

// IsDate reports whether text starts like a date, so that 2020-01-02 is not taken for a subtraction.
func IsDate(text string) bool {
	return regexp.MustCompile(`^\s*\d{4}([-/]\d\d?[-/]\d\d?([Tt ]|$)|-\d\d$)`).MatchString(text)
}

const secondsInDay = 86400

// instant is a day's number in some calendar, and the seconds since that day began.
type instant struct {
	day    int
	second float64
}

// epoch is what CF's units of time say, as in "hours since 2020-01-01".
type epoch struct {
	instant
	// unit is in seconds.
	unit     float64
	calendar calendar
}

// parseEpoch gives nil for units or a calendar that fix no date.
func parseEpoch(units, calendarName string) *epoch {
	unit, origin, _ := strings.Cut(strings.ToLower(units), " since ")
	c, known := calendarOf(calendarName)
	seconds, isDuration := secondsIn(unit)
	if c == days360 && among(strings.TrimSpace(unit), "month months") {
		seconds, isDuration = 30*secondsInDay, true
	}
	if !known || !isDuration {
		return nil
	}
	start, _, ok := c.parse(origin)
	if !ok {
		return nil
	}
	return &epoch{start, seconds, c}
}

// count gives the time of an instant in the epoch's units.
func (e *epoch) count(at instant) float64 {
	return (float64(at.day-e.day)*secondsInDay + (at.second - e.second)) / e.unit
}

func secondsIn(unit string) (seconds float64, known bool) {
	for names, seconds := range map[string]float64{
		"ns nanosecond nanoseconds": 1e-9, "us microsecond microseconds": 1e-6, "ms millisecond milliseconds": 1e-3,
		"s sec secs second seconds": 1, "min mins minute minutes": 60, "h hr hrs hour hours": 3600,
		"d day days": secondsInDay, "week weeks": 7 * secondsInDay,
	} {
		if among(strings.TrimSpace(unit), names) {
			return seconds, true
		}
	}
	return 0, false
}

// calendar is one of CF's.
type calendar string

const (
	// standard is Julian up to 4 October 1582, and Gregorian from the next day, 15 October.
	standard  calendar = "standard"
	gregorian calendar = "proleptic_gregorian"
	julian    calendar = "julian"
	days360   calendar = "360_day"
	days365   calendar = "noleap"
	days366   calendar = "all_leap"
)

func calendarOf(name string) (c calendar, known bool) {
	switch c = calendar(strings.ToLower(strings.TrimSpace(name))); c {
	case "", "gregorian":
		return standard, true
	case "365_day", "no_leap":
		return days365, true
	case "366_day":
		return days366, true
	case standard, gregorian, julian, days360, days365, days366:
		return c, true
	}
	return c, false
}

// sharesDays reports whether dayNumber gives the same day the same number in both calendars. It does in the
// standard, Gregorian and Julian ones, which all count real days, but not in the idealised ones of models.
func (c calendar) sharesDays(other calendar) bool {
	solar := func(c calendar) bool { return c == standard || c == gregorian || c == julian }
	return c == other || solar(c) && solar(other)
}

// dayNumber counts days from a fixed one. Month 13 is January of the next year.
func (c calendar) dayNumber(year, month, day int) int {
	if c == days360 {
		return 360*year + 30*month + day
	}
	isJulian := c == julian || c == standard && 10000*year+100*month+day < 1582_10_15
	// In a year that starts with March the leap day comes last, and the days before each month follow a linear formula.
	if month < 3 {
		year, month = year-1, month+12
	}
	days := 365*year + (153*(month-3)+2)/5 + day
	switch {
	case c == days365:
		return days
	case c == days366:
		return days + year
	case isJulian:
		return days + floorDiv(year, 4) - 2
	}
	return days + floorDiv(year, 4) - floorDiv(year, 100) + floorDiv(year, 400)
}

func floorDiv(a, b int) int { return (a - (a%b+b)%b) / b }

// date is the inverse of dayNumber.
func (c calendar) date(number int) (year, month, day int) {
	const years = 1 << 26
	year = sort.Search(2*years, func(i int) bool { return c.dayNumber(i-years, 1, 1) > number }) - years - 1
	month = sort.Search(12, func(i int) bool { return c.dayNumber(year, i+1, 1) > number })
	day = number - c.dayNumber(year, month, 1) + 1
	if c == standard && year == 1582 && month == 10 && day > 4 {
		day += 10 // past the days that the standard calendar skips
	}
	return year, month, day
}

// parse reads a date, perhaps with a time of day and a zone. The period is the
// length in seconds of a month or a day that is given alone, and otherwise 0.
func (c calendar) parse(text string) (start instant, period float64, ok bool) {
	parts := regexp.MustCompile(`(?i)^(-?\d{1,6})[-/](\d\d?)(?:[-/](\d\d?)` +
		`(?:[T ]\s*(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)?)?` +
		`\s*(?:Z|UTC|GMT|([-+ ])(\d\d?):?(\d\d)?)?$`).FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil {
		return instant{}, 0, false
	}
	number := func(i int) float64 {
		value, _ := strconv.ParseFloat(parts[i], 64) // A part that is left out is 0.
		return value
	}
	year, month := int(number(1)), int(number(2))
	day, _ := strconv.Atoi(cmp.Or(parts[3], "1"))
	zone := 3600*number(8) + 60*number(9)
	if parts[7] == "-" {
		zone = -zone
	}
	start = instant{c.dayNumber(year, month, day), 3600*number(4) + 60*number(5) + number(6) - zone}
	switch {
	case parts[3] == "":
		period = float64(c.dayNumber(year, month+1, 1)-start.day) * secondsInDay
	case parts[4] == "":
		period = secondsInDay
	}
	y, m, d := c.date(start.day)
	return start, period, y == year && m == month && d == day && number(4) <= 24 && number(5) < 60 && number(6) < 61
}

// format writes an instant to the nearest second, leaving out a time of midnight.
func (c calendar) format(at instant) string {
	seconds := int(math.Round(at.second))
	days := floorDiv(seconds, secondsInDay)
	year, month, day := c.date(at.day + days)
	text := fmt.Sprintf("%04d-%02d-%02d", year, month, day)
	if seconds -= days * secondsInDay; seconds != 0 {
		text += fmt.Sprintf("T%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)
	}
	return text
}
