//go:build !linux

package main

import "os"

func createDraft(dir string) (*os.File, error) { return createUnlinked(dir) }

func nameDraft(draft *os.File, dir string) (string, error) { return copyDraft(draft, dir) }
