package load

import (
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/zeebo/xxh3"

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

func (l *Loader) assetURL(file string, source *Source) string {
	source.Assets = append(source.Assets, file)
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
	path, suffix := address, ""
	if i := strings.IndexAny(address, "?#"); i >= 0 {
		path, suffix = address[:i], address[i:]
	}
	if key, err := l.Resolve(path, dir, resolve.URL); err == nil && key.File != "" {
		source.Files = append(source.Files, key.File)
		found := l.assetURL(key.File, source)
		if strings.Contains(found, "?") && strings.HasPrefix(suffix, "?") {
			suffix = "&" + suffix[1:]
		}
		return found + suffix
	}
	if strings.HasPrefix(path, "/") {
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
