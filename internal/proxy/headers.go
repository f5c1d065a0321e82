package proxy

import (
	"net/http"
	"net/http/httputil"
	"net/url"
	"slices"
	"strings"
)

func (p *route) setRequestHeaders(request *httputil.ProxyRequest) {
	in, out := request.In, request.Out
	for _, name := range []string{"Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto"} {
		if values := in.Header[name]; values != nil { // ReverseProxy drops them
			out.Header[name] = values
		}
	}
	if p.Forwarded {
		request.SetXForwarded()
	}
	if p.RewriteWebSocketOrigin && isWebSocket(in) && in.Header.Get("Origin") != "" {
		out.Header.Set("Origin", p.Target.Scheme+"://"+p.Target.Host)
	}
	for name, values := range p.Headers {
		out.Header[name] = slices.Clone(values)
	}
	if p.ChangeOrigin {
		out.Host = p.Target.Host
	} else if host := p.Headers.Get("Host"); host != "" {
		out.Host = host
	}
}

// rewriteCookies works on the text, so attributes that net/http does not know are kept.
func (p *route) rewriteCookies(header http.Header) {
	for i, cookie := range header["Set-Cookie"] {
		header["Set-Cookie"][i] = replaceAttribute(replaceAttribute(cookie, "domain", p.CookieDomains), "path", p.CookiePaths)
	}
}

func replaceAttribute(cookie, attribute string, replacements map[string]string) string {
	parts := strings.Split(cookie, ";")
	kept := []string{parts[0]}
	for _, part := range parts[1:] {
		name, old, _ := strings.Cut(part, "=")
		replacement, found := replacements[strings.TrimSpace(old)]
		if !found {
			replacement, found = replacements["*"]
		}
		if !found || !strings.EqualFold(strings.TrimSpace(name), attribute) {
			kept = append(kept, part)
		} else if replacement != "" {
			kept = append(kept, name+"="+replacement)
		}
	}
	return strings.Join(kept, ";")
}

func (p *route) rewriteRedirect(reply *http.Response, r *http.Request) {
	location, err := url.Parse(reply.Header.Get("Location"))
	if err != nil || location.Host != p.Target.Host || !p.RedirectToSelf && p.RedirectProtocol == "" {
		return
	}
	if p.RedirectToSelf {
		location.Host = r.Host
	}
	if p.RedirectProtocol != "" {
		location.Scheme = strings.TrimSuffix(p.RedirectProtocol, ":")
	}
	reply.Header.Set("Location", location.String())
}
