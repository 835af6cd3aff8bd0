package picker

import (
	"runtime"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// object is a COM object: it starts with a pointer to its table of methods.
type object struct{ methods *[32]uintptr }

// call runs the method at a place in the table.
//
//go:uintptrescapes
func (o *object) call(method int, args ...uintptr) error {
	result, _, _ := syscall.SyscallN(o.methods[method], append([]uintptr{uintptr(unsafe.Pointer(o))}, args...)...)
	return failure(result)
}

// failure is nil unless a result has its top bit set.
func failure(result uintptr) error {
	if int32(result) >= 0 {
		return nil
	}
	return syscall.Errno(uint32(result))
}

func (o *object) release() {
	const release = 2
	_ = o.call(release) // it returns a count
}

// get runs a method whose last argument receives another object, which the caller releases.
func (o *object) get(method int, args ...uintptr) (*object, error) {
	var got *object
	var pin runtime.Pinner
	pin.Pin(&got)
	defer pin.Unpin()
	err := o.call(method, append(args, uintptr(unsafe.Pointer(&got)))...)
	return got, err
}

func (o *object) setText(method int, text string) error {
	wide, err := windows.UTF16PtrFromString(text)
	if err != nil || text == "" {
		return err
	}
	return o.call(method, uintptr(unsafe.Pointer(wide)))
}

var (
	createInstance = windows.NewLazySystemDLL("ole32.dll").NewProc("CoCreateInstance")
	itemFromPath   = windows.NewLazySystemDLL("shell32.dll").NewProc("SHCreateItemFromParsingName")
)

func guid(text string) *windows.GUID {
	id, _ := windows.GUIDFromString(text) // a wrong one fails where it is used
	return &id
}

func create(class, face string) (o *object, err error) {
	result, _, _ := createInstance.Call(uintptr(unsafe.Pointer(guid(class))), 0, windows.CLSCTX_INPROC_SERVER,
		uintptr(unsafe.Pointer(guid(face))), uintptr(unsafe.Pointer(&o)))
	return o, failure(result)
}

// itemAt is the IShellItem of a path.
func itemAt(path string) (item *object, err error) {
	const shellItem = "{43826D1E-E718-42EE-BC55-A1E261C37BFE}"
	wide, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	result, _, _ := itemFromPath.Call(uintptr(unsafe.Pointer(wide)), 0, uintptr(unsafe.Pointer(guid(shellItem))), uintptr(unsafe.Pointer(&item)))
	return item, failure(result)
}

// pathOf reads an IShellItem that a call has just returned, and releases it.
func pathOf(item *object, err error) (string, error) {
	const getDisplayName, fileSystemPath = 5, 0x80058000
	if err != nil {
		return "", err
	}
	defer item.release()
	var wide *uint16
	if err := item.call(getDisplayName, fileSystemPath, uintptr(unsafe.Pointer(&wide))); err != nil {
		return "", err
	}
	defer windows.CoTaskMemFree(unsafe.Pointer(wide))
	return windows.UTF16PtrToString(wide), nil
}
