package syntax

import (
	"strings"
	"testing"
)

// classes writes a letter for the class of each byte.
func classes(t *testing.T, lex Lexer, text string) string {
	var letters strings.Builder
	for text != "" {
		length, class := lex(text)
		if length < 1 || length > len(text) {
			t.Fatalf("a token of %q has %d bytes", text, length)
		}
		letters.WriteString(strings.Repeat(string(" chkqnm"[class]), length))
		text = text[length:]
	}
	return letters.String()
}

func TestClasses(t *testing.T) {
	for _, c := range []struct {
		lex        Lexer
		text, want string
	}{
		{Table, `#Primary Weapons // a "b"`, `hhhhhhhhhhhhhhhhhcccccccc`},
		{Table, `$Max Ammo: -1.5 x2 +3`, `kkkkkkkkkk nnnn    nn`},
		{Table, `+State: ("a//b", <0>)`, `kkkkkkk mqqqqqqm mnmm`},
		{Table, "\"open\n/* a\n*/ 1 /* b", "qqqqq ccccccc n cccc"},
		{Definitions, `[UNITINFO] { Name=Big 2; HP = 30; }`, `hhhhhhhhhh m kkkkm     m kkkm nnm m`},
		{Definitions, "a=b/c; //d=e;\r\nf=.5", "km   m cccccc  kmnn"},
		{Markup, "Hi{n}{tex:a}} {open\nb", "  kkkhhhhhhh  kkkkk  "},
	} {
		if got := classes(t, c.lex, c.text); got != c.want {
			t.Errorf("\n%q is\n%q, want\n%q", c.text, got, c.want)
		}
	}
}

func FuzzLexers(f *testing.F) {
	f.Add("#a\n$b: \"c\" 1 /* d */\n[e]{f=g;}", "*/ {n}")
	f.Fuzz(func(t *testing.T, text, more string) {
		for _, lex := range []Lexer{Table, Definitions, Markup} {
			if whole := classes(t, lex, text+"\n"+more); !strings.HasPrefix(whole, classes(t, lex, text)) {
				t.Errorf("a later line changed the colours of %q", text)
			}
		}
	})
}
