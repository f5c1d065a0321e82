package config

import (
	"bytes"
	"cmp"
	"crypto/tls"
	"encoding/json"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"
)

// Server holds the settings for listening and answering.
type Server struct {
	Host       string // "" for loopback
	Port       int
	StrictPort bool
	Open       string           // the path to open in a browser, or ""
	HTTPS      *tls.Certificate // nil for plain HTTP

	// AllowedHosts are in lower case. One that starts with a dot covers its subdomains.
	AllowedHosts []string
	AnyHost      bool
	Headers      http.Header
	CORS         *CORS // nil when no other origin may read
	Proxy        []ProxyRule

	AppType AppType
	// Origin goes before the URLs of assets. It has no final slash.
	Origin string
	FS     FS
	HMR    HMR
}

// AppType says which page answers a URL that names no file.
type AppType string

// The types of app.
const (
	SinglePage AppType = "spa"    // the page of that name, or else index.html
	MultiPage  AppType = "mpa"    // only the page of that name
	NoPages    AppType = "custom" // another server has the pages
)

// HMR is what a tab does about edits. client/connection.ts has the same shape.
type HMR struct {
	Connect bool `json:"connect"`
	Updates bool `json:"updates"`
	Overlay bool `json:"overlay"`
	// These replace parts of the socket's URL.
	Protocol string `json:"protocol"`
	Host     string `json:"host"`
	Port     int    `json:"port"`
}

const (
	// DefaultPort is the first port tried, the same as Vite's.
	DefaultPort = 5173
	// AllInterfaces is the host that listens on every address of the machine.
	AllInterfaces = "0.0.0.0"
)

// ListensLike reports whether a socket opened for the other settings also suits these.
func (s Server) ListensLike(other Server) bool {
	sameTLS := s.HTTPS == other.HTTPS ||
		s.HTTPS != nil && other.HTTPS != nil && slices.EqualFunc(s.HTTPS.Certificate, other.HTTPS.Certificate, bytes.Equal)
	return s.Host == other.Host && s.Port == other.Port && sameTLS
}

func readServer(cfg *Config, user userConfig, flags Flags) {
	server := user.settings.get("server")
	server.ignore("warmup", "preTransformRequests", "sourcemapIgnoreList")
	s := readListening(server.get, cfg.Root, DefaultPort, flags)
	s.AppType = readAppType(user)
	s.Origin = strings.TrimSuffix(server.get("origin").text(""), "/")
	if parsed, err := url.Parse(s.Origin); s.Origin != "" && (err != nil || parsed.Host == "") {
		server.get("origin").fail(`must be a URL such as "http://localhost:5173"`)
	}
	if s.Origin != "" && flags.CORS == nil && !server.get("cors").isSet() { // the pages are another server's
		s.CORS = &CORS{loopback: true, Methods: defaultMethods}
	}
	s.FS = readFS(server.get("fs"), cfg.Root)
	s.HMR = readHMR(server.get("hmr"), server.get("ws"))
	if s.HMR.Host != "" {
		s.AllowedHosts = append(s.AllowedHosts, strings.ToLower(s.HMR.Host))
	}
	cfg.Server = s
}

func readAppType(user userConfig) AppType {
	return AppType(oneOf(user.settings.get("appType"), "spa", "mpa", "custom"))
}

// readListening reads the keys that any server has, with or without a graph.
func readListening(get func(key string) value, root string, defaultPort int, flags Flags) Server {
	s := Server{
		Host:       cmp.Or(flags.Host, textOrSwitch(get("host"), AllInterfaces)),
		Port:       readPort(get("port"), defaultPort),
		StrictPort: switched(flags.StrictPort, get("strictPort").flag(false)),
		Open:       cmp.Or(flags.Open, textOrSwitch(get("open"), "/")),
		HTTPS:      readCertificate(get("https"), root),
		Headers:    readHeaders(get("headers")),
		CORS:       readCORS(get("cors")),
		Proxy:      readProxy(get("proxy")),
	}
	if flags.CORS != nil {
		s.CORS = nil
		if *flags.CORS {
			s.CORS = &CORS{Wildcard: true, Methods: defaultMethods}
		}
	}
	if flags.Port != nil {
		s.Port = *flags.Port
	}
	if hosts := get("allowedHosts"); hosts.kind() == "boolean" {
		s.AnyHost = hosts.flag(false)
	} else {
		for _, host := range append(hosts.texts(nil), strings.Split(os.Getenv("__VITE_ADDITIONAL_SERVER_ALLOWED_HOSTS"), ",")...) {
			if host = strings.ToLower(strings.TrimSpace(host)); host != "" {
				s.AllowedHosts = append(s.AllowedHosts, host)
			}
		}
	}
	return s
}

// readPort also takes digits in a string, which is what an env variable gives.
func readPort(v value, fallback int) int {
	if v.kind() != "string" {
		return v.number(fallback)
	}
	port, err := strconv.Atoi(cmp.Or(strings.TrimSpace(v.text("")), strconv.Itoa(fallback)))
	if err != nil {
		v.fail("must be a number")
	}
	return port
}

func readHeaders(v value) http.Header {
	header := http.Header{}
	for name, values := range v.entries() {
		for _, item := range values.list() {
			if item.kind() == "number" || item.kind() == "boolean" {
				text, _ := json.Marshal(item.tree.Value) // it came from JSON
				header.Add(name, string(text))
			} else {
				header.Add(name, item.text(""))
			}
		}
	}
	return header
}

func readCertificate(v value, root string) *tls.Certificate {
	if !v.isSet() || v.kind() == "boolean" && !v.flag(false) {
		return nil
	}
	if v.kind() != "object" || !v.get("key").isSet() || !v.get("cert").isSet() {
		v.fail("needs a key and a cert in PEM form, or the paths of their files")
		return nil
	}
	read := func(v value) (pem []byte) {
		for _, text := range v.texts(nil) {
			data, err := []byte(text), error(nil)
			if !strings.Contains(text, "-----BEGIN") {
				data, err = os.ReadFile(absolute(root, text))
			}
			if err != nil { // the text may be a key, so it is not shown
				v.fail("is neither PEM text nor the path of a file that can be read")
			}
			pem = append(append(pem, data...), '\n')
		}
		return pem
	}
	known := len(v.diagnostics)
	chain, key := append(read(v.get("cert")), read(v.get("ca"))...), read(v.get("key"))
	certificate, err := tls.X509KeyPair(chain, key)
	if err != nil && len(v.diagnostics) == known {
		v.fail("has a key and a cert that cannot be used: %v", err)
	}
	return &certificate
}

func readHMR(hmr, ws value) HMR {
	isOn := func(v value) bool { return v.kind() != "boolean" || v.flag(true) }
	options := HMR{Connect: isOn(ws), Updates: isOn(hmr), Overlay: hmr.kind() != "object" || hmr.get("overlay").flag(true)}
	for _, v := range []value{hmr, ws} {
		if v.kind() != "boolean" {
			v.ignore("timeout")
			options.Protocol = cmp.Or(oneOf(v.get("protocol"), "", "ws", "wss"), options.Protocol)
			options.Host = v.get("host").text(options.Host)
			options.Port = readPort(v.get("clientPort"), options.Port)
		}
	}
	return options
}

// DefaultPreviewPort is the first port that a preview tries, the same as Vite's.
const DefaultPreviewPort = 4173

// readPreview is readServer for a preview. Each key but the port falls back on the dev server's.
func readPreview(cfg *Config, user userConfig, flags Flags) {
	preview, server := user.settings.get("preview"), user.settings.get("server")
	if server.kind() == "object" {
		server.ignore(server.tree.Keys...)
	}
	cfg.Server = readListening(func(key string) value {
		if own := preview.get(key); own.isSet() || key == "port" {
			return own
		}
		return server.get(key)
	}, cfg.Root, DefaultPreviewPort, flags)
	cfg.Server.AppType = readAppType(user)
}
