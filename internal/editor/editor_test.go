package editor

import (
	"path/filepath"
	"strings"
	"testing"

	"devserver/internal/disk/disktest"
)

func TestArguments(t *testing.T) {
	for command, want := range map[string]string{
		"/bin/code": "-g|/a b.ts:2:3", "Cursor.exe": "-g|/a b.ts:2:3", "zed": "/a b.ts:2:3",
		"idea64.exe": "--line|2|--column|3|/a b.ts", "emacs": "+2|/a b.ts", "unknown": "/a b.ts|2|3",
	} {
		if got := strings.Join(arguments(command, "/a b.ts", 2, 3), "|"); got != want {
			t.Errorf("%s: %s, want %s", command, got, want)
		}
	}
}

func TestFind(t *testing.T) {
	spaced := filepath.Join(disktest.Tree(t, disktest.Files{"My Editor": ""}), "My Editor")
	t.Setenv("PATH", t.TempDir())
	for _, c := range []struct{ launch, visual, editor, want string }{
		{"code --reuse-window", "zed", "subl", "code|--reuse-window"},
		{spaced, "", "", spaced},
		{"", "/usr/bin/vim", "subl", "subl"},
		{"", "", "nano", ""},
	} {
		t.Setenv("LAUNCH_EDITOR", c.launch)
		t.Setenv("VISUAL", c.visual)
		t.Setenv("EDITOR", c.editor)
		if got := strings.Join(find(), "|"); got != c.want {
			t.Errorf("%+v: %q", c, got)
		}
	}
}
