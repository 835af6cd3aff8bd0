package picker

import (
	"errors"
	"path/filepath"
	"strings"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// The classes and interfaces of Explorer's own file dialogs.
const (
	openClass, openInterface = "{DC1C5A9C-E88A-4DDE-A5A1-60F82A20AEF7}", "{D57C7288-D4AD-4768-BE02-9D969532D960}"
	saveClass, saveInterface = "{C0B4E2F3-BA21-4773-8DBA-335EC946EB8B}", "{84BCCD23-5FDE-4CDB-AEA4-AF64B83D78AB}"
)

// The places of methods in IFileDialog's table, and of the one that IFileOpenDialog adds.
const (
	showModal           = 3
	setOptions          = 9
	setFolder           = 12
	setFileName         = 15
	setTitle            = 17
	setButtonLabel      = 18
	getResult           = 20
	setDefaultExtension = 22
	getResults          = 27
)

// The dialog's options.
const (
	askToOverwrite   = 0x2
	keepWorkingDir   = 0x8
	pickFolders      = 0x20
	onlyFileSystem   = 0x40
	pickSeveral      = 0x200
	pathMustExist    = 0x800
	fileMustExist    = 0x1000
	createNoTestFile = 0x10000
)

const errCancelled = syscall.Errno(0x800704C7)

var optionsFor = map[Want]uintptr{
	File:    fileMustExist,
	Files:   fileMustExist | pickSeveral,
	Folder:  pickFolders,
	NewFile: askToOverwrite | createNoTestFile,
}

var activeWindow = windows.NewLazySystemDLL("user32.dll").NewProc("GetActiveWindow")

// systemDialog returns what asks, and gives no paths if the user cancels. It is called on the
// UI thread, whose window then owns the dialog: that keeps it in front, and the window still.
func systemDialog(r Request) func() ([]string, error) {
	owner, _, _ := activeWindow.Call()
	return func() ([]string, error) {
		if err := windows.CoInitializeEx(0, windows.COINIT_APARTMENTTHREADED|windows.COINIT_DISABLE_OLE1DDE); err != nil {
			return nil, err
		}
		defer windows.CoUninitialize()
		class, face := openClass, openInterface
		if r.Want == NewFile {
			class, face = saveClass, saveInterface
		}
		dialog, err := create(class, face)
		if err != nil {
			return nil, err
		}
		defer dialog.release()
		if err := prepare(dialog, r); err != nil {
			return nil, err
		}
		switch err := dialog.call(showModal, owner); {
		case errors.Is(err, errCancelled):
			return nil, nil
		case err != nil:
			return nil, err
		case r.Want == Files:
			return pickedPaths(dialog)
		}
		path, err := pathOf(dialog.get(getResult))
		return []string{path}, err
	}
}

func prepare(dialog *object, r Request) error {
	// With a start that has gone, the dialog chooses its own.
	if folder, err := itemAt(filepath.Clean(r.Folder)); err == nil {
		_ = dialog.call(setFolder, uintptr(unsafe.Pointer(folder)))
		folder.release()
	}
	err := errors.Join(
		dialog.call(setOptions, optionsFor[r.Want]|keepWorkingDir|onlyFileSystem|pathMustExist),
		dialog.setText(setTitle, r.Title), dialog.setText(setButtonLabel, r.Verb))
	if r.Want != NewFile {
		return err
	}
	extension := strings.TrimPrefix(filepath.Ext(r.Name), ".")
	return errors.Join(err, dialog.setText(setFileName, r.Name), dialog.setText(setDefaultExtension, extension))
}

func pickedPaths(dialog *object) ([]string, error) {
	const getCount, getItemAt = 7, 8 // of IShellItemArray
	items, err := dialog.get(getResults)
	if err != nil {
		return nil, err
	}
	defer items.release()
	var count uint32
	if err := items.call(getCount, uintptr(unsafe.Pointer(&count))); err != nil {
		return nil, err
	}
	paths := make([]string, count)
	for at := range paths {
		if paths[at], err = pathOf(items.get(getItemAt, uintptr(at))); err != nil {
			return nil, err
		}
	}
	return paths, nil
}
