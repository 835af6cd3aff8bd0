package archive

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Attr is one fact that a format records, as text: it is shown to the user, stored
// in manifests and edited there. So names are lower-case words that never change,
// and a writer gives a clear error for a value that it cannot use.
type Attr struct {
	Name, Value string
}

// Attrs is a short list with distinct names. It is shared, so never changed in place.
type Attrs []Attr

// Get returns a value, or "" if there is none.
func (a Attrs) Get(name string) string {
	for _, attr := range a {
		if attr.Name == name {
			return attr.Value
		}
	}
	return ""
}

// With returns a copy in which name has a value. An empty value removes it.
func (a Attrs) With(name, value string) Attrs {
	at := slices.IndexFunc(a, func(attr Attr) bool { return attr.Name == name })
	switch {
	case at < 0 && value == "":
		return a
	case at < 0:
		return append(slices.Clip(a), Attr{name, value})
	case value == "":
		return slices.Delete(slices.Clone(a), at, at+1)
	}
	changed := slices.Clone(a)
	changed[at].Value = value
	return changed
}

// Word reads a 32-bit number: decimal, perhaps negative, or hex after "0x".
func (a Attrs) Word(name string, absent uint32) (uint32, error) {
	text := a.Get(name)
	if text == "" {
		return absent, nil
	}
	digits, base := strings.ToLower(strings.TrimSpace(text)), 10
	if rest, ok := strings.CutPrefix(digits, "0x"); ok {
		digits, base = rest, 16
	}
	n, err := strconv.ParseInt(digits, base, 64)
	if err != nil || n < -1<<31 || n >= 1<<32 {
		return 0, fmt.Errorf("%s is %q, which is not a 32-bit number", name, text)
	}
	return uint32(n), nil
}

// Bytes reads a value written as hex digits.
func (a Attrs) Bytes(name string) ([]byte, error) {
	raw, err := hex.DecodeString(a.Get(name))
	if err != nil {
		return nil, fmt.Errorf("%s is not a run of hex digits: %w", name, err)
	}
	return raw, nil
}

// MarshalJSON writes an object with the attributes in their order.
func (a Attrs) MarshalJSON() ([]byte, error) {
	object := []byte{'{'}
	for at, attr := range a {
		name, nameErr := json.Marshal(attr.Name)
		value, valueErr := json.Marshal(attr.Value)
		if err := errors.Join(nameErr, valueErr); err != nil {
			return nil, err
		}
		if at > 0 {
			object = append(object, ',')
		}
		object = append(append(append(object, name...), ':'), value...)
	}
	return append(object, '}'), nil
}

// UnmarshalJSON reads an object in its order. A number may be written without quotes.
func (a *Attrs) UnmarshalJSON(object []byte) error {
	*a = nil
	decoder := json.NewDecoder(bytes.NewReader(object))
	decoder.UseNumber()
	if open, err := decoder.Token(); err != nil || open != nil && open != json.Delim('{') {
		return errors.New("attributes must be an object of names and values")
	}
	for decoder.More() {
		name, nameErr := decoder.Token()
		value, valueErr := decoder.Token()
		if err := errors.Join(nameErr, valueErr); err != nil {
			return err
		}
		switch value.(type) {
		case string, json.Number:
			*a = a.With(fmt.Sprint(name), fmt.Sprint(value))
		default:
			return fmt.Errorf("the attribute %q must be text or a number", name)
		}
	}
	return nil
}
