// Package digest computes SHA-256, as FIPS 180-4 defines it. Package crypto/sha256 gives
// the same sums, but links all of Go's FIPS module, ciphers and random generator included.
package digest

import (
	"encoding/binary"
	"math/bits"
)

const blockSize = 64

// Hash is a SHA-256 sum.
type Hash = [32]byte

// roots has the first 32 bits of the fractions of the cube roots of the first primes.
var roots = [64]uint32{
	0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
	0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
	0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
	0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
	0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
	0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
	0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
	0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2,
}

// Sum returns the hash of data.
func Sum(data []byte) Hash {
	// The same bits of the square roots.
	s := state{0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19}
	whole := len(data) - len(data)%blockSize
	s.absorb(data[:whole])

	// The rest is followed by a 1 bit, and by zeros until the length in bits ends a block.
	var buffer [2 * blockSize]byte
	n := copy(buffer[:], data[whole:])
	buffer[n] = 0x80
	tail := buffer[:((n+8)/blockSize+1)*blockSize]
	binary.BigEndian.PutUint64(tail[len(tail)-8:], 8*uint64(len(data)))
	s.absorb(tail)

	var hash Hash
	for i, word := range s {
		binary.BigEndian.PutUint32(hash[4*i:], word)
	}
	return hash
}

type state [8]uint32

// absorb mixes whole blocks into the state.
func (s *state) absorb(blocks []byte) {
	var w [64]uint32
	for ; len(blocks) > 0; blocks = blocks[blockSize:] {
		for t := range 16 {
			w[t] = binary.BigEndian.Uint32(blocks[4*t:])
		}
		for t := 16; t < len(w); t++ {
			x, y := w[t-15], w[t-2]
			w[t] = w[t-16] + (right(x, 7) ^ right(x, 18) ^ x>>3) + w[t-7] + (right(y, 17) ^ right(y, 19) ^ y>>10)
		}
		a, b, c, d, e, f, g, h := s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7]
		for t := range w {
			choice, majority := e&f^g&^e, a&b^a&c^b&c
			t1 := h + (right(e, 6) ^ right(e, 11) ^ right(e, 25)) + choice + roots[t] + w[t]
			t2 := (right(a, 2) ^ right(a, 13) ^ right(a, 22)) + majority
			a, b, c, d, e, f, g, h = t1+t2, a, b, c, d+t1, e, f, g
		}
		for i, word := range (state{a, b, c, d, e, f, g, h}) {
			s[i] += word
		}
	}
}

// right rotates x by n places.
func right(x uint32, n int) uint32 { return bits.RotateLeft32(x, -n) }
