package com

import (
	"errors"
	"runtime"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"
)

// Object is a COM object: it starts with a pointer to its table of methods.
type Object struct{ methods *[32]uintptr }

// Within runs work on a thread that is ready for COM, as the shell and its dialogs need it.
func Within(work func() error) error {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	const already = syscall.Errno(windows.S_FALSE)
	err := windows.CoInitializeEx(0, windows.COINIT_APARTMENTTHREADED|windows.COINIT_DISABLE_OLE1DDE)
	if err != nil && !errors.Is(err, already) {
		return err
	}
	defer windows.CoUninitialize()
	return work()
}

// Call runs the method at a place in the table.
//
//go:uintptrescapes
func (o *Object) Call(method int, args ...uintptr) error {
	result, _, _ := syscall.SyscallN(o.methods[method], append([]uintptr{uintptr(unsafe.Pointer(o))}, args...)...)
	return Failure(result)
}

// Failure is nil unless a result has its top bit set.
func Failure(result uintptr) error {
	if int32(result) >= 0 {
		return nil
	}
	return syscall.Errno(uint32(result))
}

// Release lets go of the object.
func (o *Object) Release() {
	const release = 2
	_ = o.Call(release) // it returns a count
}

// Get runs a method whose last argument receives another object, which the caller releases.
//
//go:uintptrescapes
func (o *Object) Get(method int, args ...uintptr) (*Object, error) {
	var got *Object
	var pin runtime.Pinner
	pin.Pin(&got)
	defer pin.Unpin()
	err := o.Call(method, append(args, uintptr(unsafe.Pointer(&got)))...)
	return got, err
}

// SetText runs a method that takes a text, unless that is empty.
func (o *Object) SetText(method int, text string) error {
	wide, err := windows.UTF16PtrFromString(text)
	if err != nil || text == "" {
		return err
	}
	return o.Call(method, uintptr(unsafe.Pointer(wide)))
}

var createInstance = windows.NewLazySystemDLL("ole32.dll").NewProc("CoCreateInstance")

// GUID reads an ID in braces.
func GUID(text string) *windows.GUID {
	id, _ := windows.GUIDFromString(text) // a wrong one fails where it is used
	return &id
}

// Create makes an object of a class, as one of its interfaces.
func Create(class, face string) (o *Object, err error) {
	result, _, _ := createInstance.Call(uintptr(unsafe.Pointer(GUID(class))), 0, windows.CLSCTX_INPROC_SERVER,
		uintptr(unsafe.Pointer(GUID(face))), uintptr(unsafe.Pointer(&o)))
	return o, Failure(result)
}
