package release

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"rummage/app/internal/fixture"
	"rummage/formats"
)

func wantIn(t *testing.T, file, text string) {
	t.Helper()
	if !strings.Contains(string(fixture.Must(os.ReadFile("../../../"+file))), text) {
		t.Errorf("%s lacks %q", file, text)
	}
}

func TestTheProgramsAndThePackagesAgree(t *testing.T) {
	const id = "org.rummage.Rummage"
	wantIn(t, "FyneApp.toml", "\nVersion = \""+Version+`"`)
	wantIn(t, "FyneApp.toml", "\nID = \""+id+`"`)
	wantIn(t, "assets/packaging/linux/rummage.desktop", "\nIcon="+id+"\n")
	wantIn(t, "assets/packaging/linux/install.sh", "\nid="+id+"\n")
}

func TestTheManualIsFoundInEachPackage(t *testing.T) {
	for program, page := range map[string]string{
		"rummage.exe": "manual/index.html", "bin/rummage": "share/doc/rummage/manual/index.html",
		"MacOS/rummage": "Resources/manual/index.html", "alone/rummage": "elsewhere/index.html",
	} {
		folder := t.TempDir()
		fixture.Check(os.CopyFS(folder, fstest.MapFS{program: {}, page: {}}))
		got, err := Manual(filepath.Join(folder, program))
		if found := err == nil && strings.HasSuffix(filepath.ToSlash(got), page); found == (program == "alone/rummage") {
			t.Errorf("for %s got %q and the error %v", program, got, err)
		}
	}
}

func TestEveryArchiveOpensByDoubleClick(t *testing.T) {
	for _, format := range formats.Containers() {
		for _, extension := range format.Extensions {
			wantIn(t, "assets/packaging/linux/mime.xml", `<glob pattern="*`+extension+`"`)
		}
	}
}
