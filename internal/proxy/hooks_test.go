package proxy

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"testing"
)

func TestErrorsGetTheCodesOfNode(t *testing.T) {
	for err, want := range map[error]string{
		&net.OpError{Op: "dial", Err: &net.DNSError{}}:        "ENOTFOUND",
		&net.OpError{Op: "dial", Err: os.ErrDeadlineExceeded}: "ETIMEDOUT",
		context.DeadlineExceeded:                              "ETIMEDOUT",
		&net.OpError{Op: "dial", Err: errors.New("refused")}:  "ECONNREFUSED",
		&net.OpError{Op: "read", Err: errors.New("reset")}:    "ECONNRESET",
		fmt.Errorf("no reply: %w", io.EOF):                    "ECONNRESET",
		errors.New("a certificate"):                           "",
	} {
		if got := nodeCode(err); got != want {
			t.Errorf("%v: got %q, want %q", err, got, want)
		}
	}
}
