package picker

import (
	"errors"

	"github.com/sqweek/dialog"
)

// systemDialog returns what asks, and gives no paths if the user cancels. It picks one file at a time.
func systemDialog(r Request) func() ([]string, error) {
	file := dialog.File().Title(r.Title).SetStartDir(r.Folder)
	ask := file.Load
	switch r.Want {
	case Folder:
		ask = dialog.Directory().Title(r.Title).SetStartDir(r.Folder).Browse
	case NewFile:
		ask = file.SetStartFile(r.Name).Save
	}
	return func() ([]string, error) {
		path, err := ask()
		if errors.Is(err, dialog.ErrCancelled) {
			return nil, nil
		}
		return []string{path}, err
	}
}
