package release

import (
	"errors"
	"os"
	"path/filepath"
)

// Manual finds the manual's first page, where each package puts it in relation to the program.
func Manual(program string) (string, error) {
	// This fails behind a junction of Windows, where the path serves as it is.
	if linked, err := filepath.EvalSymlinks(program); err == nil {
		program = linked
	}
	for _, folder := range []string{".", "../share/doc/rummage", "../Resources"} {
		page := filepath.Join(filepath.Dir(program), folder, "manual", "index.html")
		if _, err := os.Stat(page); err == nil {
			return page, nil
		}
	}
	return "", errors.New("the manual is not beside the program: unpack the whole package, and start Rummage from there")
}
