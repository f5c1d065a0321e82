package load

import (
	"fmt"
	"strings"

	"devserver/internal/advice"
	"devserver/internal/compiler"
	"devserver/internal/diagnostic"
	"devserver/internal/resolve"
)

// The starts of the keys of modules that stand in for what a browser cannot have.
const (
	builtinQuery        = "devserver:builtin/"
	packageBuiltinQuery = "devserver:package-builtin/"
	missingPeerQuery    = "devserver:missing-peer/"
)

func absentKey(result resolve.Result) Key {
	switch result.Form {
	case resolve.Builtin:
		return Key{Query: builtinQuery + result.Path}
	case resolve.PackageBuiltin:
		return Key{Query: packageBuiltinQuery + result.Path}
	}
	return Key{Query: missingPeerQuery + result.Path + ":" + result.Importer}
}

func (k Key) isAbsent() bool {
	return strings.HasPrefix(k.Query, builtinQuery) || strings.HasPrefix(k.Query, packageBuiltinQuery) || strings.HasPrefix(k.Query, missingPeerQuery)
}

// builtinText objects to any use of a Node module. The proxy is a prototype,
// which lasts through the copy that an import of CommonJS may make.
const builtinText = `const name = %s
const complain = (message) => { %s }
module.exports = Object.create(new Proxy({}, {
  get(_, key) {
    if (typeof key === 'string' && !['__esModule', '__proto__', '$$typeof', 'constructor', 'prototype', 'splice', 'then'].includes(key)) {
      complain('Cannot use "' + key + '" of "' + name + '": it is a module of Node, which a browser does not have. ' +
        'Install a browser version of it, or point resolve.alias at one.')
    }
  },
}))`

// absentText returns the CommonJS of a stand-in. A package only gets a warning
// from a Node module, since many test for a feature and do without it.
func (l *Loader) absentText(key Key) (string, bool) {
	if name, ok := strings.CutPrefix(key.Query, builtinQuery); ok {
		return fmt.Sprintf(builtinText, compiler.Quote(name), "throw new Error(message)"), true
	}
	if name, ok := strings.CutPrefix(key.Query, packageBuiltinQuery); ok {
		return fmt.Sprintf(builtinText, compiler.Quote(name), "console.warn(message)"), true
	}
	if names, ok := strings.CutPrefix(key.Query, missingPeerQuery); ok {
		peer, importer, _ := strings.Cut(names, ":")
		message := fmt.Sprintf("%q imports its optional peer dependency %q, which is not installed. Add it with: npm install %s", importer, peer, peer)
		message = advice.OnPackages(l.config.Root, diagnostic.List{{Message: message}})[0].Message
		return "module.exports = {}\nthrow new Error(" + compiler.Quote(message) + ")", true
	}
	return "", false
}
