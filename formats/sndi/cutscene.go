package sndi

import (
	"bytes"
	"fmt"

	codec "rummage/audio/dsp"
	"rummage/formats/dsp"
	"rummage/formats/hip"
)

// SetChannel gives a GameCube entry other predictors and another start, in the bytes of the table
// that it was read from. No other byte changes, as suits a sound whose length and place are fixed.
func (e Entry) SetChannel(table []byte, channel codec.Channel) error {
	if e.layout.Platform() != hip.GameCube || e.inBank() {
		return fmt.Errorf("the entry for %08X is not a DSP header", e.ID)
	}
	at := bytes.LastIndex(table, e.stored())
	if at < 0 {
		return fmt.Errorf("the entry for %08X is not in this sound table", e.ID)
	}
	h, _ := dsp.ParseHeader(e.header) // the entry has its length
	h.Channel.Coefs, h.Channel.Start = channel.Coefs, channel.Start
	copy(table[at:], h.Bytes())
	return nil
}
