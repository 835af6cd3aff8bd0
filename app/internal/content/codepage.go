package content

import "rummage/formats/archive"

// CodePageFlag is the --encoding of a program, which sets [CodePage].
type CodePageFlag struct{}

// CodePageHelp describes the flag.
const CodePageHelp = "the code page of names and texts in an archive, such as windows-1251 or shift_jis"

func (CodePageFlag) String() string { return CodePage.String() }

// Type is the flag's argument, as help shows it.
func (CodePageFlag) Type() string { return "NAME" }

// Set takes the argument.
func (CodePageFlag) Set(label string) (err error) {
	CodePage, err = archive.CodePageNamed(label)
	return err
}
