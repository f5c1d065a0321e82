package resolve

import (
	"path/filepath"
	"slices"
	"strings"

	"devserver/internal/disk"
)

var nodeBuiltins = strings.Fields(`
	_http_agent _http_client _http_common _http_incoming _http_outgoing _http_server
	_stream_duplex _stream_passthrough _stream_readable _stream_transform _stream_wrap _stream_writable _tls_common _tls_wrap
	assert assert/strict async_hooks buffer child_process cluster console constants crypto dgram diagnostics_channel
	dns dns/promises domain events fs fs/promises http http2 https inspector inspector/promises module net os
	path path/posix path/win32 perf_hooks process punycode querystring readline readline/promises repl
	stream stream/consumers stream/promises stream/web string_decoder sys timers timers/promises tls trace_events tty
	url util util/types v8 vm wasi worker_threads zlib`)

// absent accepts a specifier that names no file, but is no error until the
// code that imports it runs.
func (s *search) absent(specifier, dir string) (Result, bool) {
	if s.kind != Import && s.kind != Require {
		return Result{}, false
	}
	inPackage := disk.InPackage(dir + string(filepath.Separator))
	if strings.HasPrefix(specifier, "node:") || slices.Contains(nodeBuiltins, specifier) {
		if inPackage {
			return Result{Form: PackageBuiltin, Path: specifier}, true
		}
		s.warnOnce("%q is a module of Node, which a browser does not have. It is imported in the folder %s", specifier, disk.Shown(s.config.Root, dir))
		return Result{Form: Builtin, Path: specifier}, true
	}
	name, _ := splitPackage(specifier)
	if _, installed := s.packageFolder(name, dir); installed || s.kind == Require { // a require() fails when it is called
		return Result{}, false
	}
	pkg := s.PackageOf(dir)
	for pkg != nil && pkg.Name == "" && filepath.Dir(pkg.Dir) != pkg.Dir { // as in dist/esm, where it only gives a "type"
		pkg = s.PackageOf(filepath.Dir(pkg.Dir))
	}
	if pkg != nil && pkg.peers[name].Optional && !disk.Within(pkg.Dir, s.config.Root) {
		return Result{Form: MissingPeer, Path: name, Importer: pkg.Name}, true
	}
	return Result{}, false
}
