package release

import (
	"os"
	"strings"
	"testing"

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

func TestEveryArchiveOpensByDoubleClick(t *testing.T) {
	for _, format := range formats.Containers() {
		for _, extension := range format.Extensions {
			wantIn(t, "assets/packaging/linux/mime.xml", `<glob pattern="*`+extension+`"`)
		}
	}
}
