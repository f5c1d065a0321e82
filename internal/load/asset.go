package load

import (
	"cmp"
	"encoding/base64"
	"mime"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/zeebo/xxh3"

	"devserver/internal/compiler"
	"devserver/internal/disk"
	"devserver/internal/resolve"
)

var assetExtensions = strings.Fields(`
	.apng .avif .bmp .cur .gif .ico .jfif .jpeg .jpg .jxl .pjp .pjpeg .png .svg .webp
	.aac .flac .m4a .mov .mp3 .mp4 .ogg .opus .vtt .wav .webm
	.eot .otf .ttf .woff .woff2
	.pdf .txt .webmanifest`)

// IsAsset reports whether importing a file gives its URL.
func IsAsset(file string) bool { return slices.Contains(assetExtensions, extension(file)) }

func (l *Loader) isAsset(key Key) bool {
	isOwnQuery := key.Query == PageQuery || key.Query == SheetQuery || strings.HasPrefix(key.Query, scriptQuery)
	return IsAsset(key.File) || !isOwnQuery && l.config.AssetsInclude.Match(key.File)
}

// Output makes the URLs of a build, in place of those that the server answers at.
// Its functions are called concurrently.
type Output struct {
	// Asset returns the URL of a file's copy, or a data URL if mayInline is set.
	// It is also asked for public files, and for stylesheets imported with "?url".
	Asset func(file string, mayInline bool) string
	// Worker bundles a worker's script and returns its URL.
	Worker func(file string, isClassic bool) (string, error)
	// Expression, if set, returns the JavaScript for a text that holds such URLs.
	Expression func(text string) string
}

// quoteURLs is the JavaScript for a text that holds URLs, which a build may only know at run time.
func (l *Loader) quoteURLs(text string) string {
	if l.Output != nil && l.Output.Expression != nil {
		return l.Output.Expression(text)
	}
	return compiler.Quote(text)
}

// outsidePrefix starts the path of a file that lies outside the root.
const outsidePrefix = "/@fs/"

// Path is where a file is served, below the base and before escaping.
func (l *Loader) Path(file string) string {
	for _, dir := range [...]string{l.config.PublicDir, l.config.Root} {
		if dir != "" && disk.Within(dir, file) {
			return "/" + strings.TrimPrefix(filepath.ToSlash(file[len(dir):]), "/")
		}
	}
	return outsidePrefix + strings.TrimPrefix(filepath.ToSlash(file), "/")
}

// URL is the escaped URL of a Path, from the server's root.
func (l *Loader) URL(path string) string {
	return l.config.Base + (&url.URL{Path: path}).EscapedPath()[1:]
}

func (l *Loader) isPublic(file string) bool {
	return l.config.PublicDir != "" && disk.Within(l.config.PublicDir, file)
}

// Edited notes that a file changed. Its URL then follows its content, because
// a page keeps showing the image that it already has for a URL.
func (l *Loader) Edited(file string) { l.edited.Store(file, true) }

// addressOf is the one place where a file, with the query and fragment that it
// was asked for with, becomes a URL.
func (l *Loader) addressOf(file, suffix string, source *Source) string {
	source.Assets = append(source.Assets, file)
	rest := withoutFlags(suffix, "inline", "no-inline")
	if hasFlag(suffix, "inline") && l.mayInline(file) {
		if address, err := DataURL(file); err == nil {
			_, fragment := splitFlags(suffix)
			return address + fragment
		}
	}
	var address string
	if l.Output != nil {
		address = l.Output.Asset(file, suffix == "" && !source.needsFiles)
	} else {
		address = l.servedURL(file)
	}
	if strings.Contains(address, "?") && strings.HasPrefix(rest, "?") {
		rest = "&" + rest[1:]
	}
	return address + rest
}

// mayInline holds a data URL to the rules of a request, which it goes round.
func (l *Loader) mayInline(file string) bool {
	rules := l.config.Server.FS
	return l.Output != nil || rules.Allows(file) && !rules.Denies(file) && !disk.IsPrivateFrom(l.config.Root, file)
}

func (l *Loader) servedURL(file string) string {
	address := l.URL(l.Path(file))
	if _, ok := l.edited.Load(file); ok {
		if data, err := os.ReadFile(file); err == nil {
			address += "?t=" + strconv.FormatUint(xxh3.Hash(data), 36)
		}
	}
	return address
}

// isLocal reports whether a URL in CSS or HTML may name a file of the project.
func isLocal(address string) bool {
	scheme := strings.IndexAny(address, ":/?#")
	return address != "" && !strings.HasPrefix(address, "//") && address[0] != '#' && address[0] != '?' &&
		(scheme < 0 || address[scheme] != ':')
}

// rewriteURL makes a URL in a file of dir work from any page. One that names
// no file is no error: a proxy may serve it, or the file may come later.
func (l *Loader) rewriteURL(address, dir string, source *Source) string {
	if !isLocal(address) {
		return address
	}
	path, suffix := splitSuffix(address)
	if key, err := l.Resolve(path, dir, resolve.URL); err == nil && key.File != "" {
		source.Files = append(source.Files, key.File)
		return l.addressOf(key.File, suffix, source)
	}
	if strings.HasPrefix(path, "/") || l.Output != nil {
		return address
	}
	if decoded, err := url.PathUnescape(path); err == nil {
		path = decoded
	}
	served := l.Path(filepath.Join(dir, path))
	if strings.HasSuffix(path, "/") && !strings.HasSuffix(served, "/") {
		served += "/"
	}
	return l.URL(served) + suffix
}

// mediaTypes are those that cannot be told from a file's first bytes, and that the system may not know.
var mediaTypes = map[string]string{".svg": "image/svg+xml", ".avif": "image/avif", ".vtt": "text/vtt", ".webmanifest": "application/manifest+json"}

// DataURL returns a file's content as a URL.
func DataURL(file string) (string, error) {
	data, err := os.ReadFile(file)
	kind := cmp.Or(mediaTypes[extension(file)], mime.TypeByExtension(extension(file)), http.DetectContentType(data))
	return "data:" + strings.ReplaceAll(kind, " ", "") + ";base64," + base64.StdEncoding.EncodeToString(data), err
}
