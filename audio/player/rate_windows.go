package player

import (
	"errors"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"

	"rummage/internal/com"
)

// deviceRate is the rate at which Windows mixes for the default device. At any other, oto falls
// back on an older interface, which lags by half a second. With no device it would play to nothing.
func deviceRate() (rate int, err error) {
	const errNotFound = syscall.Errno(0x80070490)
	err = com.Within(func() (err error) {
		rate, err = mixRate()
		return err
	})
	switch {
	case errors.Is(err, errNotFound):
		return 0, errNoCard
	case err != nil || rate < 1 || rate > highestRate:
		return usualRate, nil // oto may yet find a way
	}
	return rate, nil
}

func mixRate() (int, error) {
	const (
		enumeratorClass     = "{BCDE0395-E52F-467C-8E3D-C4579291692E}"
		enumeratorInterface = "{A95664D2-9614-4F35-A746-DE8DB63617E6}"
		clientInterface     = "{1CB9AD4C-DBFA-4C32-B178-C2F568A703B2}"

		// The places of methods in the tables of IMMDeviceEnumerator, IMMDevice and IAudioClient.
		getDefaultEndpoint, activate, getMixFormat = 4, 3, 8
		render, console                            = 0, 0
	)
	enumerator, err := com.Create(enumeratorClass, enumeratorInterface)
	if err != nil {
		return 0, err
	}
	defer enumerator.Release()
	device, err := enumerator.Get(getDefaultEndpoint, render, console)
	if err != nil {
		return 0, err
	}
	defer device.Release()
	client, err := device.Get(activate, uintptr(unsafe.Pointer(com.GUID(clientInterface))),
		windows.CLSCTX_INPROC_SERVER, 0)
	if err != nil {
		return 0, err
	}
	defer client.Release()
	var format *struct { // the start of a WAVEFORMATEX
		tag, channels uint16
		rate          uint32
	}
	if err := client.Call(getMixFormat, uintptr(unsafe.Pointer(&format))); err != nil {
		return 0, err
	}
	defer windows.CoTaskMemFree(unsafe.Pointer(format))
	return int(format.rate), nil
}
