package digest

import (
	"crypto/sha256"
	"math/rand/v2"
	"testing"
)

func TestSumIsSHA256(t *testing.T) {
	data := make([]byte, 1<<17)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	// Every way for the padding to fall, and then some long inputs.
	for n := 0; n <= len(data); n += 1 + n/(5*blockSize)*n {
		if got, want := Sum(data[:n]), sha256.Sum256(data[:n]); got != want {
			t.Fatalf("%d bytes: got %x, want %x", n, got, want)
		}
	}
}
