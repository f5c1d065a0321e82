package config

import (
	"cmp"
	"encoding/base64"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/dlclark/regexp2"
)

// ProxyRule is one key of server.proxy.
type ProxyRule struct {
	// Name is the rule's name in messages.
	Name string
	// Target's scheme is http or https.
	Target  *url.URL
	Headers http.Header
	Timeout time.Duration // for the head of the reply, or 0

	ChangeOrigin, WebSockets, RewriteWebSocketOrigin, Secure bool
	Forwarded, PrependPath, IgnorePath                       bool
	// RedirectToSelf and RedirectProtocol change a Location that points at the target.
	RedirectToSelf   bool
	RedirectProtocol string
	// These map an attribute's value, or "*" for any, to a new one, or "" for none.
	CookieDomains, CookiePaths map[string]string

	Rewrite, Bypass, Configure *Function

	prefix  string
	pattern *regexp2.Regexp
}

// Matches reports whether the rule covers a request's path and query.
func (r *ProxyRule) Matches(uri string) bool {
	if r.pattern == nil {
		return strings.HasPrefix(uri, r.prefix)
	}
	return matches(r.pattern, uri)
}

func readProxy(v value) (rules []ProxyRule) {
	for key, options := range v.entries() {
		if !options.isSet() || options.kind() == "boolean" && !options.flag(false) {
			continue
		}
		options.name = v.name + "[" + strconv.Quote(key) + "]"
		rule, target := ProxyRule{ChangeOrigin: true, Secure: true, PrependPath: true}, options
		if options.kind() != "string" {
			if !options.is("object", "a URL or an object") {
				continue
			}
			rule, target = readProxyOptions(options), options.get("target")
		}
		rule.Name, rule.prefix = options.name, key
		if strings.HasPrefix(key, "^") {
			var err error
			if rule.pattern, err = regexp2.Compile(key, regexp2.ECMAScript); err != nil {
				options.fail("is a regular expression that cannot be used: %v", err)
			}
		}
		// An env variable that is not set is the usual cause, and the rest of the app can run.
		if rule.Target = readProxyTarget(target); rule.Target == nil {
			target.warn(`is not a URL such as "http://localhost:3000", so its requests get a 502`)
		} else if scheme, ok := strings.CutPrefix(rule.Target.Scheme, "ws"); ok {
			rule.Target.Scheme, rule.WebSockets = "http"+scheme, true
		}
		rules = append(rules, rule)
	}
	return rules
}

func readProxyOptions(v value) ProxyRule {
	v.ignore("logLevel", "preserveHeaderKeyCase")
	on := func(key string) bool { return v.get(key).flag(false) }
	rule := ProxyRule{
		Headers:      readHeaders(v.get("headers")),
		Timeout:      time.Duration(cmp.Or(v.get("proxyTimeout").number(0), v.get("timeout").number(0))) * time.Millisecond,
		ChangeOrigin: on("changeOrigin"), WebSockets: on("ws"), RewriteWebSocketOrigin: on("rewriteWsOrigin"),
		Secure: v.get("secure").flag(true), Forwarded: on("xfwd"),
		PrependPath: v.get("prependPath").flag(true), IgnorePath: on("ignorePath"),
		RedirectToSelf: on("autoRewrite"), RedirectProtocol: v.get("protocolRewrite").text(""),
		CookieDomains: readReplacements(v.get("cookieDomainRewrite")), CookiePaths: readReplacements(v.get("cookiePathRewrite")),
		Rewrite: v.get("rewrite").function(), Bypass: v.get("bypass").function(), Configure: v.get("configure").function(),
	}
	if auth := v.get("auth").text(""); auth != "" {
		rule.Headers.Set("Authorization", "Basic "+base64.StdEncoding.EncodeToString([]byte(auth)))
	}
	return rule
}

func readProxyTarget(v value) *url.URL {
	var text string
	if v.kind() == "object" {
		host := cmp.Or(v.get("hostname").text(""), v.get("host").text("localhost"))
		if port := readPort(v.get("port"), 0); port != 0 {
			host = net.JoinHostPort(host, strconv.Itoa(port))
		}
		text = strings.TrimSuffix(v.get("protocol").text("http"), ":") + "://" + host + v.get("path").text("")
	} else {
		text = v.text("")
	}
	target, err := url.Parse(text)
	if err != nil || target.Host == "" {
		return nil
	}
	switch target.Scheme {
	case "http", "https", "ws", "wss":
		return target
	}
	return nil
}

func readReplacements(v value) map[string]string {
	switch v.kind() {
	case "undefined", "boolean":
		return nil
	case "string":
		return map[string]string{"*": v.text("")}
	}
	replacements := map[string]string{}
	for from, to := range v.entries() {
		replacements[from] = to.text("")
	}
	return replacements
}
