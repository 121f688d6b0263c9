package profile

import "strings"

// nearest returns the candidate that typed is most likely a slip for, or "".
func nearest(typed string, candidates []string) string {
	const longestWord = 64
	if len(typed) > longestWord {
		return ""
	}
	typed = strings.ToUpper(typed)
	best, bestDistance := "", 2+len(typed)/5
	for _, candidate := range candidates {
		if d := editDistance(typed, strings.ToUpper(candidate)); d < bestDistance {
			best, bestDistance = candidate, d
		}
	}
	return best
}

// editDistance counts the insertions, deletions, changes and swaps that turn a into b.
func editDistance(a, b string) int {
	older, above, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, above, row = above, row, older
		row[0] = i + 1
		for j := range len(b) {
			change := above[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, above[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
