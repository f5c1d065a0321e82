package proxy

import (
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"
)

// head is a request or a response without its stream. helper/proxy.ts has the same shape.
type head struct {
	Method  string      `json:"method"`
	URL     string      `json:"url"`
	Status  int         `json:"status"`
	Headers http.Header `json:"headers"`
	// Body is set once a function has ended the response.
	Body *[]byte `json:"body"`
}

func headOf(r *http.Request) head {
	headers := r.Header.Clone()
	headers.Set("Host", r.Host)
	return head{Method: r.Method, URL: r.URL.RequestURI(), Headers: headers}
}

// header undoes the lower case that Node gives names.
func (h head) header() http.Header {
	header := http.Header{}
	for name, values := range h.Headers {
		header[http.CanonicalHeaderKey(name)] = values
	}
	return header
}

// applyTo gives a request the head's headers, and reports whether its URL could be used too.
func (h head) applyTo(r *http.Request) bool {
	r.Header = h.header()
	r.Host = r.Header.Get("Host")
	r.Header.Del("Host")
	parsed, err := url.ParseRequestURI(h.URL)
	if err == nil {
		r.URL.Path, r.URL.RawPath, r.URL.RawQuery = parsed.Path, parsed.RawPath, parsed.RawQuery
	}
	return err == nil
}

// write passes on what a function did to the response, and reports whether it ended it.
func (h head) write(w http.ResponseWriter) bool {
	for name, values := range h.header() {
		w.Header()[name] = values
	}
	if h.Body != nil {
		w.WriteHeader(h.Status)
		_, _ = w.Write(*h.Body)
	}
	return h.Body != nil
}

// bypass runs the rule's bypass function. It returns the request to pass on, or nil once it is answered.
func (p *route) bypass(w http.ResponseWriter, r *http.Request, next http.Handler) *http.Request {
	var result struct {
		Request, Response head
		Action            string
	}
	if err := p.Bypass.CallThrough("proxyBypass", headOf(r), &result); err != nil {
		p.fail(w, r, http.StatusInternalServerError, fmt.Errorf("its bypass function failed: %w", err))
		return nil
	}
	changed := r.Clone(r.Context())
	switch {
	case result.Response.write(w):
	case result.Action == "refuse":
		http.NotFound(w, r)
	case !result.Request.applyTo(changed):
		p.fail(w, r, http.StatusInternalServerError, fmt.Errorf("its bypass function gave %q, which is not a path", result.Request.URL))
	case result.Action == "serve":
		next.ServeHTTP(w, changed)
	default:
		return changed
	}
	return nil
}

func (p *route) configure() (events []string) {
	if p.Configure == nil {
		return nil
	}
	if err := p.Configure.CallThrough("proxyEvents", nil, &events); err != nil {
		p.warn("%s.configure failed, and has no effect: %v", p.Name, err)
	}
	unknown := slices.DeleteFunc(slices.Clone(events), func(event string) bool {
		return slices.Contains([]string{"proxyReq", "proxyReqWs", "proxyRes", "error"}, event)
	})
	if len(unknown) > 0 {
		p.warn("%s.configure listens for events that are not supported, and never come: %s", p.Name, strings.Join(unknown, ", "))
	}
	return events
}

type emitted struct{ Subject, Response head }

// emit runs the listeners of an event, if it has any, and reports whether they ran to their end.
func (p *route) emit(event string, subject any, r *http.Request) (result emitted, ok bool) {
	if !slices.Contains(p.events(), event) {
		return result, false
	}
	err := p.Configure.CallThrough("proxyEmit", map[string]any{"event": event, "subject": subject, "request": headOf(r)}, &result)
	if err != nil {
		if _, again := p.warned.LoadOrStore(event+err.Error(), true); !again {
			p.warn("%s.configure: the %s listener failed, and has no effect (listeners get headers, but no streams): %v", p.Name, event, err)
		}
	}
	return result, err == nil
}

func (p *route) emitRequest(out, in *http.Request) {
	event := "proxyReq"
	if isWebSocket(in) {
		event = "proxyReqWs"
	}
	if result, ok := p.emit(event, headOf(out), in); ok && !result.Subject.applyTo(out) {
		p.warn("%s.configure: the %s listener gave %q, which is not a path", p.Name, event, result.Subject.URL)
	}
}

func (p *route) emitResponse(reply *http.Response, in *http.Request) {
	if reply.StatusCode == http.StatusSwitchingProtocols {
		return
	}
	if result, ok := p.emit("proxyRes", head{Status: reply.StatusCode, Headers: reply.Header}, in); ok {
		reply.StatusCode, reply.Header = result.Subject.Status, result.Response.header()
		for name, values := range result.Subject.header() {
			reply.Header[name] = values
		}
	}
}

// failure is the error that a listener gets. helper/proxy.ts has the same shape.
type failure struct {
	Message string `json:"message"`
	Code    string `json:"code,omitempty"`
}

// nodeCode is the code that Node gives an error of this kind, or "".
func nodeCode(err error) string {
	operation, isNetwork := errors.AsType[*net.OpError](err)
	switch _, isLookup := errors.AsType[*net.DNSError](err); {
	case isLookup:
		return "ENOTFOUND"
	case isNetwork && operation.Timeout(), os.IsTimeout(err):
		return "ETIMEDOUT"
	case isNetwork && operation.Op == "dial":
		return "ECONNREFUSED"
	case isNetwork, errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return "ECONNRESET"
	}
	return ""
}

// emitError reports whether a listener answered the request.
func (p *route) emitError(w http.ResponseWriter, in *http.Request, err error) bool {
	result, ok := p.emit("error", failure{p.explain(err).Error(), nodeCode(err)}, in)
	return ok && result.Response.write(w)
}
