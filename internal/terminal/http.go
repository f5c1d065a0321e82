package terminal

import (
	"log"
	"strings"
)

// ForHTTP returns the error log of an http.Server. It leaves out failed TLS
// handshakes: a browser causes several for each page whose certificate it doubts.
func (l *Log) ForHTTP() *log.Logger { return log.New(httpErrors{l}, "", 0) }

type httpErrors struct{ log *Log }

func (h httpErrors) Write(line []byte) (int, error) {
	if text := strings.TrimSpace(string(line)); !strings.HasPrefix(text, "http: TLS handshake error") {
		h.log.Warn("%s", text)
	}
	return len(line), nil
}
