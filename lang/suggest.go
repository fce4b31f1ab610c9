package lang

import "strings"

// Nearest returns the candidate that name most likely misspells, or "" if none
// is close. It ignores case, and of equally close candidates takes the first.
func Nearest(name string, candidates []string) string {
	typed := []rune(strings.ToLower(name))
	best, least := "", min((len(typed)+1)/3, 3)+1
	for _, c := range candidates {
		if c == name || len(c) < len(typed)-least || len(c) > len(name)+4*least {
			continue
		}
		if d := editDistance(typed, []rune(strings.ToLower(c))); d < least {
			best, least = c, d
		}
	}
	return best
}

// editDistance counts the insertions, deletions, substitutions and swaps of
// neighbours that turn a into b (the optimal string alignment distance).
func editDistance(a, b []rune) int {
	const longest = 100 // beyond it the quadratic cost buys nothing
	if len(a) > longest || len(b) > longest {
		return longest
	}
	var rows [3][longest + 1]int
	for j := range len(b) + 1 {
		rows[0][j] = j
	}
	for i := 1; i <= len(a); i++ {
		row, above, twoAbove := &rows[i%3], &rows[(i+2)%3], &rows[(i+1)%3]
		row[0] = i
		for j := 1; j <= len(b); j++ {
			change := 1
			if a[i-1] == b[j-1] {
				change = 0
			}
			row[j] = min(above[j]+1, row[j-1]+1, above[j-1]+change)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], twoAbove[j-2]+1)
			}
		}
	}
	return rows[len(a)%3][len(b)]
}
