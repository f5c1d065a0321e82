package check

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"maps"
	"math"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode/utf16"
)

// Secrets are values that must be neither in the output nor in anything shown.
type Secrets []secret

type secret struct {
	name string
	// forms are the ways in which a build may write it, the longest first.
	forms []string
}

// shortestSecret keeps a value from being found in a bundle by chance.
const shortestSecret = 8

var (
	secretName = regexp.MustCompile(`(?i)SECRET|TOKEN|PASSW|PASSPHRASE|CREDENTIAL|PRIVATE|WEBHOOK|KEYS?(_|$)|(^|_)(PASS|PWD?|AUTH|SALT|PAT)(_|$)`)
	publicName = regexp.MustCompile(`(?i)(^|_)(PUBLIC|PUBLISHABLE)_|(^|_)(SHA|COMMIT|HASH|REVISION|VERSION|ID)$`)
	// wordLike is what bundles hold anyway, such as the "password" of a local database, and paths and hosts.
	wordLike    = regexp.MustCompile(`^([A-Za-z]{1,11}|\.{0,2}(/[a-z._-]+)+/?|[a-z-]+(\.[a-z0-9-]+)*\.(com|org|net|io|dev|app))$`)
	issuedToken = regexp.MustCompile(`^([sr]k_(live|test)_|sk-|whsec_|gh[pousr]_|github_pat_|glpat-|npm_|xox[abprs]-|AKIA|ASIA)[\w-]{8}|-----BEGIN [A-Z ]*PRIVATE KEY`)
	randomRun   = regexp.MustCompile(`^[\w+/=.-]{20,}$`)
)

// FindSecrets picks, from the variables that are not meant for the browser, those that look like secrets.
func FindSecrets(variables map[string]string) (secrets Secrets) {
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		var forms []string
		for _, part := range secretParts(name, variables[name]) {
			forms = append(forms, formsOf(part)...)
		}
		if forms != nil {
			slices.Sort(forms)
			slices.SortStableFunc(forms, func(a, b string) int { return len(b) - len(a) })
			secrets = append(secrets, secret{name, slices.Compact(forms)})
		}
	}
	return secrets
}

// secretParts returns the value if it looks like a secret, with any part that is one alone.
func secretParts(name, value string) []string {
	if !isDistinct(value) {
		return nil
	}
	if address, err := url.Parse(value); err == nil && address.Scheme != "" && address.Host != "" {
		if password, has := address.User.Password(); has && isDistinct(password) {
			return []string{value, password}
		} else if has || secretName.MatchString(address.RawQuery) && strings.Contains(address.RawQuery, "=") ||
			secretName.MatchString(name) && looksRandom(address.Path) {
			return []string{value}
		}
		return nil // an address such as AUTH_URL
	}
	isNamedSo := secretName.MatchString(name)
	if issuedToken.MatchString(value) || strings.Contains(strings.ToUpper(name), "SECRET") ||
		!publicName.MatchString(name) && (isNamedSo || looksRandom(value)) {
		parts := []string{value}
		for line := range strings.Lines(value) { // a key's line breaks may have been changed
			if line = strings.TrimSpace(line); looksRandom(line) {
				parts = append(parts, line)
			}
		}
		return parts
	}
	return nil
}

func isDistinct(value string) bool {
	return len(value) >= shortestSecret && !wordLike.MatchString(value)
}

// looksRandom tells generated text from names, which have few digits among their letters.
func looksRandom(text string) bool {
	if !randomRun.MatchString(text) {
		return false
	}
	counts, switches, entropy := map[byte]float64{}, 0, 0.0
	isDigit := func(b byte) bool { return '0' <= b && b <= '9' }
	isLetter := func(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' }
	for i := range len(text) {
		counts[text[i]]++
		if i > 0 && (isDigit(text[i]) && isLetter(text[i-1]) || isLetter(text[i]) && isDigit(text[i-1])) {
			switches++
		}
	}
	for _, n := range counts {
		p := n / float64(len(text))
		entropy -= p * math.Log2(p)
	}
	return switches >= 4 && entropy >= 3
}

// formsOf returns a value as scripts, pages, URLs, source maps and inlined assets hold it.
func formsOf(value string) []string {
	forms := []string{value, html.EscapeString(value), url.QueryEscape(value), url.PathEscape(value)}
	for _, quote := range "\"'`" {
		forms = append(forms, inString(value, quote, true), inString(value, quote, false))
	}
	forms = append(forms, inString(inString(value, '"', false), '"', false))
	for skip := range 3 { // base64 depends on where a value starts, but not within its whole groups of three
		if whole := (len(value) - skip) / 3 * 3; whole >= shortestSecret {
			forms = append(forms, base64.StdEncoding.EncodeToString([]byte(value[skip:skip+whole])))
		}
	}
	return forms
}

// inString writes a value as esbuild does between quotes.
func inString(value string, quote rune, asASCII bool) string {
	var b strings.Builder
	for i, r := range value {
		switch {
		case r == quote, r == '\\', quote == '`' && strings.HasPrefix(value[i:], "${"):
			b.WriteString(`\` + string(r))
		case r == '\n' && quote != '`':
			b.WriteString(`\n`)
		case r < 0x80 || !asASCII:
			b.WriteRune(r)
		case r <= 0xFF:
			fmt.Fprintf(&b, `\x%02X`, r)
		case utf16.RuneLen(r) == 1:
			fmt.Fprintf(&b, `\u%04X`, r)
		default:
			fmt.Fprintf(&b, `\u{%X}`, r)
		}
	}
	return b.String()
}

// Hide replaces each secret in a text by the name of its variable.
func (s Secrets) Hide(text string) string {
	var found [][2]string
	for _, secret := range s {
		for _, form := range secret.forms {
			if strings.Contains(text, form) {
				found = append(found, [2]string{form, "[" + secret.name + "]"})
			}
		}
	}
	slices.SortStableFunc(found, func(a, b [2]string) int { return len(b[0]) - len(a[0]) }) // one secret may hold another
	for _, pair := range found {
		text = strings.ReplaceAll(text, pair[0], pair[1])
	}
	return text
}

// Mask is Hide for a line of a code frame, which may hold only a piece of a
// secret. It keeps the columns, so the frame's mark stays in its place.
func (s Secrets) Mask(line string) string {
	hidden := make([]bool, len(line))
	for start := 0; start+shortestSecret <= len(line); start++ {
		piece := line[start : start+shortestSecret]
		for _, secret := range s {
			if slices.ContainsFunc(secret.forms, func(form string) bool { return strings.Contains(form, piece) }) {
				copy(hidden[start:], slices.Repeat([]bool{true}, shortestSecret))
			}
		}
	}
	var b strings.Builder
	for i, r := range line {
		if hidden[i] {
			r = '*'
		}
		b.WriteRune(r)
	}
	return b.String()
}

func checkSecrets(out *Output, secrets Secrets) Check {
	c := Check{Kind: "secrets", Name: "secrets", Message: "no secret of the env files is in the output"}
	for _, secret := range secrets {
		var holders []string
		for i, file := range out.Files {
			if slices.ContainsFunc(secret.forms, func(form string) bool {
				return bytes.Contains(out.Contents[i], []byte(form)) || strings.Contains(file.Path, form)
			}) {
				holders = append(holders, file.Path)
			}
		}
		if holders != nil {
			c.Details = append(c.Details, fmt.Sprintf("the value of %s is in %s", secret.name, listed(holders)))
		}
	}
	if c.OK = c.Details == nil; !c.OK {
		c.Message = "the output holds " + count(len(c.Details), "secret") + " of the env files"
	}
	return c
}
