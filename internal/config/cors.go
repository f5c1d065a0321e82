package config

import (
	"net/url"
	"slices"
	"strings"

	"github.com/dlclark/regexp2"
)

// CORS says which other origins may read responses, and what they may send.
type CORS struct {
	// Wildcard allows every origin by "*", which browsers do not take with credentials.
	Wildcard    bool
	Credentials bool
	Methods     string
	// AllowedHeaders is "" to allow those that are asked for.
	AllowedHeaders string
	ExposedHeaders string
	MaxAge         int // seconds, or 0

	every, loopback bool
	origins         []string
	patterns        []*regexp2.Regexp
}

const defaultMethods = "GET,HEAD,PUT,PATCH,POST,DELETE"

// Allows reports whether an origin may read. A nil CORS allows none.
func (c *CORS) Allows(origin string) bool {
	if c == nil || origin == "" {
		return false
	}
	if parsed, err := url.Parse(origin); c.loopback && err == nil {
		name := parsed.Hostname()
		return name == "localhost" || strings.HasSuffix(name, ".localhost") || name == "127.0.0.1" || name == "::1"
	}
	return c.Wildcard || c.every || slices.Contains(c.origins, origin) ||
		slices.ContainsFunc(c.patterns, func(pattern *regexp2.Regexp) bool { return matches(pattern, origin) })
}

func readCORS(v value) *CORS {
	if v.kind() == "boolean" && v.flag(false) {
		return &CORS{Wildcard: true, Methods: defaultMethods}
	}
	if v.kind() == "boolean" || !v.is("object", "true, false or an object") {
		return nil
	}
	v.ignore("optionsSuccessStatus")
	joined := func(key string, fallback ...string) string { return strings.Join(v.get(key).texts(fallback), ",") }
	cors := &CORS{
		Wildcard: !v.get("origin").isSet(), Credentials: v.get("credentials").flag(false), MaxAge: v.get("maxAge").number(0),
		Methods: joined("methods", defaultMethods), AllowedHeaders: joined("allowedHeaders"), ExposedHeaders: joined("exposedHeaders"),
	}
	for _, origin := range v.get("origin").list() {
		switch origin.kind() {
		case "boolean":
			cors.every = origin.flag(false)
		case "regexp":
			cors.patterns = append(cors.patterns, origin.regexp())
		case "function":
			origin.warn("cannot be a function, so it allows no origin; list the origins, or give a pattern")
		default:
			cors.origins = append(cors.origins, origin.text(""))
		}
	}
	cors.Wildcard = cors.Wildcard || slices.Contains(cors.origins, "*")
	return cors
}
