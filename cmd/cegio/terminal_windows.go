package main

import (
	"os"
	"syscall"
	"unsafe"
)

// Package x/term would do this too, but it links a stub for each of some hundreds of Windows calls.

func isTerminal(f *os.File) bool {
	var mode uint32
	return syscall.GetConsoleMode(syscall.Handle(f.Fd()), &mode) == nil
}

// terminalWidth returns the number of columns, or 0 if that is not known.
func terminalWidth(f *os.File) int {
	var info struct { // CONSOLE_SCREEN_BUFFER_INFO
		_                 [5]int16 // the buffer's size, the cursor and the colours
		left, _, right, _ int16    // the window
		_                 [2]int16 // its greatest size
	}
	get := syscall.NewLazyDLL("kernel32.dll").NewProc("GetConsoleScreenBufferInfo")
	if ok, _, _ := get.Call(f.Fd(), uintptr(unsafe.Pointer(&info))); ok == 0 {
		return 0
	}
	return int(info.right-info.left) + 1
}
