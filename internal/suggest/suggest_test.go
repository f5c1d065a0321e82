package suggest

import (
	"strings"
	"testing"
)

func TestClosest(t *testing.T) {
	words := strings.Fields("port strictPort build App components component fs useState")
	for word, want := range map[string]string{
		"prot": "port", "por": "port", "portt": "port", "pork": "port", "biuld": "build",
		"strict-port": "strictPort", "app": "App", "Ap": "App", "pAp": "App",
		"compnents": "components", "cmoponnets": "components", "componen": "component",
		"port": "", "Api": "", "ws": "", "builder": "", "useStore": "", "": "", "порт": "",
	} {
		if got := Closest(word, words); got != want {
			t.Errorf("%q: got %q, want %q", word, got, want)
		}
	}
}
