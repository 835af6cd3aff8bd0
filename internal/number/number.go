// Package number writes counts for people, alike in the panes and in the rest of the program.
package number

import "strconv"

// Grouped writes "3,936".
func Grouped(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}
