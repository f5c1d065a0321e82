package terminal

import (
	"strings"
	"testing"
)

func TestHTTPErrorsLeaveOutHandshakes(t *testing.T) {
	var out strings.Builder
	errors := New(&out, &out).ForHTTP()
	errors.Print("http: TLS handshake error from 127.0.0.1:1: EOF")
	errors.Print("http: panic serving 127.0.0.1:1")
	if got := out.String(); strings.Contains(got, "TLS") || !strings.Contains(got, "panic serving") {
		t.Errorf("got %q", got)
	}
}
