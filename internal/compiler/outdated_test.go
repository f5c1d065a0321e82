package compiler

import (
	"strings"
	"testing"
)

func TestOnlyClosuresThatMayBeKeptSayWhenTheyStart(t *testing.T) {
	for body, want := range map[string]int{
		"setInterval(() => a())":                                1,
		"const f = useCallback(() => a()); bus.on('x', f)":      1,
		"function f() {}; toast({ action: { onClick: f } })":    1,
		"ref.current = () => a(); new Observer(function () {})": 2,
		"list.map(() => a()); setCount((n) => n + 1)":           0,
		"useMemo(() => a()); return <i onClick={() => a()} />":  0,
		"setInterval(() => a()); new Worker(url)":               0,
	} {
		code := recordOf(t, Input{Syntax: TSX, Refresh: true, Text: "import 'react'; export function Card() {" + body + "}"}).Code
		if got := strings.Count(code, ".resumes("); got != want {
			t.Errorf("%s: %d closures, want %d, in\n%s", body, got, want, code)
		}
	}
}
