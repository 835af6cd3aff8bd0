package archive

import (
	"bytes"
	"context"
	"errors"
	"io"
	"strings"
	"testing"
)

func packed(size int64, text string) *Data {
	return Packed(size, func() (io.Reader, error) { return strings.NewReader(text), nil })
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Errorf("got the error %v, want one with %q", err, words)
	}
}

func TestPlainAndPackedDataReadAlike(t *testing.T) {
	for _, d := range []*Data{FromBytes([]byte("0123456789")), packed(10, "0123456789 and more")} {
		if got, err := d.Slice(2, 6).Slice(1, 3).Bytes(); string(got) != "345" {
			t.Errorf("a slice of a slice is %q, %v", got, err)
		}
		if got, err := d.Head(99); string(got) != "0123456789" {
			t.Errorf("the head is %q, %v", got, err)
		}
		buffer := make([]byte, 4)
		if n, err := d.ReadAt(buffer, 8); string(buffer[:n]) != "89" || !errors.Is(err, io.EOF) {
			t.Errorf("the end is %q, %v", buffer[:n], err)
		}
		for _, outside := range [][2]int64{{8, 3}, {-1, 2}, {1, -2}, {1, 1<<63 - 1}} {
			wantError(t, d.Slice(outside[0], outside[1]).Err(), "truncated")
		}
		if err := d.Slice(99, 0).Err(); err != nil {
			t.Errorf("an empty slice past the end: %v", err)
		}
	}
}

func TestClaimedSizesAreNotTrusted(t *testing.T) {
	_, err := packed(MaxInMemory, "short").Bytes()
	wantError(t, err, "truncated")
	_, err = packed(MaxInMemory+1, "short").Bytes()
	wantError(t, err, "over the limit")
	_, err = packed(6, "short").WriteTo(io.Discard)
	wantError(t, err, "1 bytes short")
}

func TestEqualReadsToTheEnd(t *testing.T) {
	long := strings.Repeat("x", bufferSize+5)
	d := FromBytes([]byte(long + "a"))
	for other, want := range map[*Data]bool{packed(d.Size(), long+"a"): true, packed(d.Size(), long+"b"): false, d.Slice(0, 5): false} {
		if got, err := d.Equal(other); got != want || err != nil {
			t.Errorf("got %t, %v; want %t", got, err, want)
		}
	}
	if same, err := d.Equal(Missing(d.Size(), io.ErrNoProgress)); same || !errors.Is(err, io.ErrNoProgress) {
		t.Errorf("missing bytes: %t, %v", same, err)
	}
}

func TestOutputFillsCopiesAndPatches(t *testing.T) {
	got, err := Build(func(out *Output, _ *Contents) error {
		out.Append([]byte("head"))
		out.FillTo(5000, '.')
		out.FillTo(10, '!')
		out.Copy(packed(4, "tail"))
		out.Patch(1, []byte("EA"))
		return out.Err()
	}, nil)
	if string(got) != "hEAd"+strings.Repeat(".", 4996)+"tail" {
		t.Errorf("got %d bytes, %.8q, %v", len(got), got, err)
	}
}

func TestOutputStopsAtItsFirstError(t *testing.T) {
	_, err := Build(func(out *Output, _ *Contents) error {
		out.Copy(Missing(1, io.ErrNoProgress))
		out.Copy(FromBytes([]byte("fine")))
		return nil
	}, nil)
	if !errors.Is(err, io.ErrNoProgress) {
		t.Errorf("got %v", err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	var to memory
	err = WriteTo(ctx, &to, func(int64) { cancel() }, Copying(FromBytes(make([]byte, 4*bufferSize))))
	if !errors.Is(err, context.Canceled) || to.Len() > bufferSize {
		t.Errorf("a cancelled copy wrote %d bytes, and gave %v", to.Len(), err)
	}
}

func TestEveryByteOfANameComesBack(t *testing.T) {
	var raw []byte
	for b := 1; b < 256; b++ {
		raw = append(raw, byte(b))
	}
	if back, err := EncodeName(DecodeName(raw)); !bytes.Equal(back, raw) {
		t.Errorf("got %q, %v", back, err)
	}
	if got := DecodeName([]byte("\x80\xE9")); got != "€é" {
		t.Errorf("got %q", got)
	}
}
