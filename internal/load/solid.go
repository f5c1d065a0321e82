package load

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"devserver/internal/cache"
	"devserver/internal/compiler"
	"devserver/internal/diagnostic"
	"devserver/internal/node"
	"devserver/internal/resolve"
)

// solidRequest is what helper/solid.ts compiles. With the versions of the tools
// and the plugin's options, it is all that a result depends on.
type solidRequest struct {
	Major int `json:"major"`
	// Tools maps each package of the compiler to its folder.
	Tools      map[string]string `json:"tools"`
	File       string            `json:"file"`
	Text       string            `json:"text"`
	TypeScript bool              `json:"typescript"`
	Dev        bool              `json:"dev"`
	Hot        bool              `json:"hot"`
	Hydratable bool              `json:"hydratable"`
}

type solidResult struct {
	Code string `json:"code"`
	// Maps has one map for each pass, in order.
	Maps []struct {
		Mappings string   `json:"mappings"`
		Names    []string `json:"names"`
	} `json:"maps"`
}

// solidFormat goes into every cache key. Change it when helper/solid.ts gives another result for the same request.
const solidFormat = "solid 1"

func (l *Loader) isSolid(file string) bool {
	if l.config.Solid == nil {
		return false
	}
	_, listed := l.config.Solid.Extensions[extension(file)]
	return listed && l.config.Solid.Filter.Allows(file)
}

// compileSolid puts the script through the project's Solid compiler, which leaves its types in place.
func (l *Loader) compileSolid(file string, source *Source) error {
	solid, in := l.config.Solid, &source.Script
	request := solidRequest{
		File: file, TypeScript: solid.Extensions[extension(file)] || in.Syntax != compiler.JS,
		Dev: solid.Dev, Hot: solid.Hot && !in.InPackage, Hydratable: solid.Hydratable,
	}
	if in.Refresh = false; request.TypeScript {
		in.Syntax = compiler.TSX
	}
	versions, err := l.findSolidTools(&request)
	if err != nil {
		return err
	}
	if request.Major > 1 {
		l.importElementAssets(source)
	}
	request.Text = in.Text
	store := l.config.Cache
	if solid.UsesBabel {
		store = cache.Cache{} // a Babel plugin may read anything, so no key can name its inputs
	}
	key := cache.KeyOf(solidFormat, versions, solid.Options, l.config.Root, fmt.Sprint(request))
	var result solidResult
	if store.Get(key, &result) {
		l.warmSolid(request)
	} else if err := l.config.Helper.Call("compileSolid", request, &result, nil); err != nil {
		return source.Place(solidFailure(err, *in))
	} else {
		store.Put(key, result)
	}
	for _, pass := range result.Maps {
		source.rewrite(result.Code, pass.Mappings, pass.Names) // nothing reads the text between two passes
	}
	return nil
}

// findSolidTools fills in the request's compiler, and returns the versions of its packages.
func (l *Loader) findSolidTools(request *solidRequest) (versions string, err error) {
	solid := l.resolver.Installed("solid-js", l.config.Root)
	if solid == nil {
		return "", errors.New(`The package "solid-js" is not installed. Add it with: npm install solid-js`) //nolint:staticcheck // shown as it is
	}
	names := []string{"@solidjs/compiler"}
	if request.Major = 2; strings.HasPrefix(solid.Version, "1.") {
		request.Major, names = 1, []string{"babel-preset-solid"}
	}
	if request.Major == 1 || l.config.Solid.UsesBabel {
		names = append(names, "@babel/core")
	}
	if request.Major == 1 && request.Hot {
		names = append(names, "solid-refresh")
	}
	request.Tools = map[string]string{}
	var missing []string
	for _, name := range names {
		tool := l.solidTool(name)
		if tool == nil {
			missing = append(missing, strings.Replace(name, "@babel/core", "@babel/core@7", 1))
			continue
		}
		request.Tools[name], versions = tool.Dir, versions+" "+tool.Version
		if name == "babel-preset-solid" { // the preset is a thin wrapper, and its range lets this move alone
			if inner := l.resolver.Installed("babel-plugin-jsx-dom-expressions", tool.Dir); inner != nil {
				versions += " " + inner.Version
			}
		}
	}
	if missing != nil {
		return "", fmt.Errorf("The compiler for Solid %d is not installed. Add it with: npm install -D %s", //nolint:staticcheck // shown as it is
			request.Major, strings.Join(missing, " "))
	}
	return versions, nil
}

// solidTool finds a package as the Solid plugin would, or else as the project would.
func (l *Loader) solidTool(name string) *resolve.Package {
	for _, plugin := range []string{"@solidjs/vite-plugin", "vite-plugin-solid"} {
		if pkg := l.resolver.Installed(plugin, l.config.Root); pkg != nil {
			if tool := l.resolver.Installed(name, pkg.Dir); tool != nil {
				return tool
			}
		}
	}
	return l.resolver.Installed(name, l.config.Root)
}

// solidDir is the folder to resolve a specifier from: the refresh runtime must be the compiler's own.
func (l *Loader) solidDir(specifier, dir string) string {
	if l.config.Solid != nil && specifier == "solid-refresh" {
		if tool := l.solidTool(specifier); tool != nil {
			return tool.Dir
		}
	}
	return dir
}

// solidFailure prefers our own account of a syntax error, since Solid 2's compiler gives it no place.
func solidFailure(err error, in compiler.Input) diagnostic.List {
	failure, thrown := errors.AsType[*node.Error](err)
	if !thrown {
		return diagnostic.From(fmt.Errorf("Solid's compiler could not run: %w", err), in.File) //nolint:staticcheck // it is a name
	}
	if parser, err := compiler.New(nil); err == nil {
		if _, err := parser.Compile(in); err != nil {
			return diagnostic.From(err, in.File)
		}
	}
	if failure.Line == 0 {
		return diagnostic.From(failure, in.File)
	}
	return diagnostic.List{atUTF16(in.File, in.Text, failure.Line-1, failure.Column-1, 1, failure.Message)}
}

// solidWarmUp is the one load of the compiler that follows a start from the cache.
type solidWarmUp struct {
	mu    sync.Mutex
	timer *time.Timer
}

// warmSolid has the compiler ready for the first edit. It waits for the crawl
// to fall quiet, and so takes no time from the first page.
func (l *Loader) warmSolid(request solidRequest) {
	const quiet = 300 * time.Millisecond
	if !request.Hot {
		return
	}
	w := &l.solidWarmUp
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.timer == nil {
		w.timer = time.AfterFunc(quiet, func() {
			_ = l.config.Helper.Call("warmSolid", request, nil, nil) // the first edit reports what is wrong
		})
	} else if w.timer.Stop() {
		w.timer.Reset(quiet)
	}
}
