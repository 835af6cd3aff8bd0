package picker

import (
	"errors"
	"path/filepath"
	"strings"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"

	"rummage/internal/com"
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
	return func() (paths []string, err error) {
		err = com.Within(func() (err error) {
			paths, err = ask(r, owner)
			return err
		})
		return paths, err
	}
}

func ask(r Request, owner uintptr) ([]string, error) {
	class, face := openClass, openInterface
	if r.Want == NewFile {
		class, face = saveClass, saveInterface
	}
	dialog, err := com.Create(class, face)
	if err != nil {
		return nil, err
	}
	defer dialog.Release()
	if err := prepare(dialog, r); err != nil {
		return nil, err
	}
	switch err := dialog.Call(showModal, owner); {
	case errors.Is(err, errCancelled):
		return nil, nil
	case err != nil:
		return nil, err
	case r.Want == Files:
		return pickedPaths(dialog)
	}
	path, err := pathOf(dialog.Get(getResult))
	return []string{path}, err
}

func prepare(dialog *com.Object, r Request) error {
	// With a start that has gone, the dialog chooses its own.
	if folder, err := itemAt(filepath.Clean(r.Folder)); err == nil {
		_ = dialog.Call(setFolder, uintptr(unsafe.Pointer(folder)))
		folder.Release()
	}
	err := errors.Join(
		dialog.Call(setOptions, optionsFor[r.Want]|keepWorkingDir|onlyFileSystem|pathMustExist),
		dialog.SetText(setTitle, r.Title), dialog.SetText(setButtonLabel, r.Verb))
	if r.Want != NewFile {
		return err
	}
	extension := strings.TrimPrefix(filepath.Ext(r.Name), ".")
	return errors.Join(err, dialog.SetText(setFileName, r.Name), dialog.SetText(setDefaultExtension, extension))
}

func pickedPaths(dialog *com.Object) ([]string, error) {
	const getCount, getItemAt = 7, 8 // of IShellItemArray
	items, err := dialog.Get(getResults)
	if err != nil {
		return nil, err
	}
	defer items.Release()
	var count uint32
	if err := items.Call(getCount, uintptr(unsafe.Pointer(&count))); err != nil {
		return nil, err
	}
	paths := make([]string, count)
	for at := range paths {
		if paths[at], err = pathOf(items.Get(getItemAt, uintptr(at))); err != nil {
			return nil, err
		}
	}
	return paths, nil
}

var itemFromPath = windows.NewLazySystemDLL("shell32.dll").NewProc("SHCreateItemFromParsingName")

// itemAt is the IShellItem of a path.
func itemAt(path string) (item *com.Object, err error) {
	const shellItem = "{43826D1E-E718-42EE-BC55-A1E261C37BFE}"
	wide, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	result, _, _ := itemFromPath.Call(uintptr(unsafe.Pointer(wide)), 0,
		uintptr(unsafe.Pointer(com.GUID(shellItem))), uintptr(unsafe.Pointer(&item)))
	return item, com.Failure(result)
}

// pathOf reads an IShellItem that a call has just returned, and releases it.
func pathOf(item *com.Object, err error) (string, error) {
	const getDisplayName, fileSystemPath = 5, 0x80058000
	if err != nil {
		return "", err
	}
	defer item.Release()
	var wide *uint16
	if err := item.Call(getDisplayName, fileSystemPath, uintptr(unsafe.Pointer(&wide))); err != nil {
		return "", err
	}
	defer windows.CoTaskMemFree(unsafe.Pointer(wide))
	return windows.UTF16PtrToString(wide), nil
}
