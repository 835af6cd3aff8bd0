package loops

import (
	"fmt"
	"strings"
	"testing"
)

func TestTags(t *testing.T) {
	for comments, want := range map[string]string{
		"TITLE=a":                           "<nil> silent",
		"LOOPSTART=10,LOOPLENGTH=20":        "&{10 30} silent",
		"loop_end= 30 ,Loop-Start=10":       "&{10 30} silent",
		"LOOPSTART=10":                      "&{10 8000} silent",
		"LOOPEND=8001":                      "&{0 8000} silent",
		"LOOP_START=0:00.5,LOOP_END=2.25":   "&{500 2250} silent",
		"LOOPSTART=10,LOOPEND=9000":         "&{10 8000} told",
		"LOOPSTART=9000":                    "&{0 8000} told",
		"LOOPSTART=the chorus,LOOPEND=9000": "<nil> told",
		"LOOPSTART=NaN":                     "<nil> told",
	} {
		block := "\x01\x00\x00\x00x\x09\x00\x00\x00"
		for comment := range strings.SplitSeq(comments, ",") {
			block += string(rune(len(comment))) + "\x00\x00\x00" + comment
		}
		loop, notes := FromComments([]byte(block)).Loop(1000, 8000)
		if got := fmt.Sprint(loop, " ", []string{"silent", "told"}[len(notes)]); got != want {
			t.Errorf("%s gives %s, want %s", comments, got, want)
		}
	}
}
