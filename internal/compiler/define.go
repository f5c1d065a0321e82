package compiler

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ije/esbuild-internal/config"
	"github.com/ije/esbuild-internal/js_ast"
	"github.com/ije/esbuild-internal/js_parser"
)

// A defined literal is written into the code, which drops dead branches and
// their imports. Any other value is read from the global that Globals sets, so
// an object is one object and no local variable can capture a name in it.

const metaPrefix = "import.meta."

func processDefines(define map[string]string) (config.ProcessedDefines, error) {
	var data []config.DefineData
	for _, name := range slices.Sorted(maps.Keys(define)) {
		value, _ := js_parser.ParseDefineExpr(define[name])
		if value.Constant == nil {
			expression := "(" + define[name] + "\n)"
			log := newLog()
			if _, ok := js_parser.Parse(log, source(Input{Text: expression}), js_parser.OptionsFromConfig(&config.Options{})); !ok || log.HasErrors() {
				return config.ProcessedDefines{}, fmt.Errorf("define gives %s a value that is not a JavaScript expression: %s (a string needs JSON.stringify)", name, define[name])
			}
			if !strings.HasPrefix(name, metaPrefix) {
				continue
			}
			// No global can stand for it. The printer writes an unbound name as it is, so that carries the code.
			value = config.DefineExpr{Parts: []string{"(" + closed(define[name]) + ")"}}
		}
		data = append(data, config.DefineData{KeyParts: strings.Split(name, "."), DefineExpr: &value})
	}
	return config.ProcessDefines(data), nil
}

// ForLinker divides defines into those that esbuild can write into code itself,
// which are literals and JSON, and the expressions that it cannot.
func ForLinker(define map[string]string) (literals, expressions map[string]string) {
	literals, expressions = map[string]string{}, map[string]string{}
	for name, code := range define {
		if slices.ContainsFunc(strings.Split(name, "."), func(part string) bool { return !js_ast.IsIdentifier(part) }) {
			continue // no dotted path spells it
		}
		if value, _ := js_parser.ParseDefineExpr(code); value.Constant != nil || code == "undefined" || json.Valid([]byte(code)) {
			literals[name] = code
		} else {
			expressions[name] = closed(code)
		}
	}
	return literals, expressions
}

// closed ends a line comment that code may finish with.
func closed(code string) string {
	if strings.Contains(code, "//") {
		return code + "\n"
	}
	return code
}

// Globals returns a script that makes each defined name a global. It must run
// before any record does.
func Globals(define map[string]string) string {
	var script strings.Builder
	for _, name := range slices.Sorted(maps.Keys(define)) { // "a" sorts before "a.b"
		// A "process" that the user did not ask for makes packages take the browser for Node.
		if strings.HasPrefix(name, metaPrefix) || strings.HasSuffix(name, "process.env.NODE_ENV") {
			continue
		}
		target := "globalThis"
		for i, part := range strings.Split(name, ".") {
			if i > 0 {
				target = "(" + target + " ??= {})"
			}
			target += "[" + Quote(part) + "]"
		}
		fmt.Fprintf(&script, "try { %s = (%s) } catch (error) { console.error(%s, error) }\n",
			target, closed(define[name]), Quote("[devserver] Cannot define "+name+":"))
	}
	return script.String()
}
