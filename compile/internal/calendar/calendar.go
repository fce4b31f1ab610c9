// Package calendar converts between text and MathProg's calendar time, the
// seconds since the start of 1970 in UTC, in the years 1 to 4000.
package calendar

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"time"
)

const (
	earliest = -62135596800
	latest   = 64092211199
)

// Format writes a time as the function time2str does.
func Format(seconds float64, format string) (string, error) {
	if !(seconds >= earliest && seconds <= latest) {
		return "", fmt.Errorf("the time %.15g is outside the years 1 to 4000", seconds)
	}
	t := time.Unix(int64(math.Floor(seconds+0.5)), 0).UTC()
	var out strings.Builder
	for {
		plain, rest, found := strings.Cut(format, "%")
		out.WriteString(plain)
		if !found {
			return out.String(), nil
		}
		if rest == "" {
			return "", errors.New("the format ends in %")
		}
		field, ok := formatField(t, rest[0])
		if !ok {
			return "", fmt.Errorf("%%%c is not a field of a time", []rune(rest)[0])
		}
		out.WriteString(field)
		format = rest[1:]
	}
}

func formatField(t time.Time, letter byte) (string, bool) {
	const letters = "aAbhBdDeFHImMpPRSTyYj"
	layouts := [len(letters)]string{"Mon", "Monday", "Jan", "Jan", "January", "02", "01/02/06", "_2", "2006-01-02",
		"15", "03", "01", "04", "PM", "pm", "15:04", "05", "15:04:05", "06", "2006", "002"}
	if k := strings.IndexByte(letters, letter); k >= 0 {
		return t.Format(layouts[k]), true
	}
	isoYear, isoWeek := t.ISOWeek()
	sinceSunday, sinceMonday := int(t.Weekday()), (int(t.Weekday())+6)%7
	var n int
	verb := "%02d"
	switch letter {
	case '%':
		return "%", true
	case 'C':
		n = t.Year() / 100
	case 'g':
		n = isoYear % 100
	case 'G':
		verb, n = "%04d", isoYear
	case 'k':
		verb, n = "%2d", t.Hour()
	case 'l':
		verb, n = "%2d", (t.Hour()+11)%12+1
	case 'u':
		verb, n = "%d", sinceMonday+1
	case 'w':
		verb, n = "%d", sinceSunday
	case 'U':
		n = (t.YearDay() + 6 - sinceSunday) / 7
	case 'W':
		n = (t.YearDay() + 6 - sinceMonday) / 7
	case 'V':
		n = isoWeek
	default:
		return "", false
	}
	return fmt.Sprintf(verb, n), true
}

// Parse reads a time as the function str2time does. Fields that the format
// lacks are those of the start of 1970, and text beyond the format is ignored.
func Parse(text, format string) (float64, error) {
	r := reader{rest: text, year: 1970, month: 1, day: 1}
	for k := 0; k < len(format) && r.err == nil; k++ {
		switch c := format[k]; {
		case c == ' ':
		case c != '%':
			r.literal(c)
		case k+1 == len(format):
			return 0, errors.New("the format ends in %")
		default:
			k++
			r.field(format[k])
		}
	}
	if r.err != nil {
		return 0, r.err
	}
	date := time.Date(r.year, time.Month(r.month), r.day, 0, 0, 0, 0, time.UTC)
	if date.Day() != r.day {
		return 0, fmt.Errorf("%s %d has no day %d", time.Month(r.month), r.year, r.day)
	}
	return float64(date.Unix() + int64((r.hour*60+r.minute-r.zone)*60+r.second)), nil
}

type reader struct {
	rest                                   string
	year, month, day, hour, minute, second int
	zone                                   int // minutes ahead of UTC
	err                                    error
}

func (r *reader) expected(what string) {
	if r.err == nil {
		r.err = fmt.Errorf("expected %s at %q", what, r.rest)
	}
}

func (r *reader) literal(c byte) {
	if r.rest = strings.TrimLeft(r.rest, " "); !r.skip(c) {
		r.expected(fmt.Sprintf("%q", c))
	}
}

func (r *reader) skip(c byte) bool {
	found := r.rest != "" && r.rest[0] == c
	if found {
		r.rest = r.rest[1:]
	}
	return found
}

func (r *reader) field(letter byte) {
	r.rest = strings.TrimLeft(r.rest, " ")
	switch letter {
	case 'b', 'h':
		r.monthName()
	case 'd':
		r.day = r.number("a day", 2, 1, 31)
	case 'H':
		r.hour = r.number("an hour", 2, 0, 23)
	case 'm':
		r.month = r.number("a month", 2, 1, 12)
	case 'M':
		r.minute = r.number("minutes", 2, 0, 59)
	case 'S':
		r.second = r.number("seconds", 2, 0, 60)
	case 'y':
		r.year = 1969 + (r.number("a year", 2, 0, 99)+31)%100
	case 'Y':
		r.year = r.number("a year", 4, 1, 4000)
	case 'z':
		r.offset()
	case '%':
		r.literal('%')
	default:
		r.err = fmt.Errorf("%%%c is not a field that str2time reads", letter)
	}
}

func (r *reader) number(what string, width, low, high int) int {
	n, k := 0, 0
	for ; k < min(width, len(r.rest)) && isDigit(r.rest[k]); k++ {
		n = 10*n + int(r.rest[k]-'0')
	}
	if k == 0 || n < low || n > high {
		r.expected(fmt.Sprintf("%s from %d to %d", what, low, high))
	}
	r.rest = r.rest[k:]
	return n
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// monthName reads three or more of the letters of a month's name.
func (r *reader) monthName() {
	for month := time.January; month <= time.December; month++ {
		name := month.String()
		for n := min(len(name), len(r.rest)); n >= 3; n-- {
			if strings.EqualFold(name[:n], r.rest[:n]) {
				r.month, r.rest = int(month), r.rest[n:]
				return
			}
		}
	}
	r.expected("the name of a month")
}

// offset reads Z, +hh, +hhmm or +hh:mm.
func (r *reader) offset() {
	sign := 1
	switch {
	case r.skip('Z'):
		return
	case r.skip('-'):
		sign = -1
	case !r.skip('+'):
		r.expected("Z, + or -")
	}
	minutes := 60 * r.number("an hour", 2, 0, 23)
	if r.skip(':') || r.rest != "" && isDigit(r.rest[0]) {
		minutes += r.number("minutes", 2, 0, 59)
	}
	r.zone = sign * minutes
}
