package compiler

import (
	"strings"
	"testing"
)

func TestOnlyCodeThatMayWriteIsInstrumented(t *testing.T) {
	const head = `import { memo, createContext } from 'react'; import styled from 's'; import { bus, f } from 'p'; import * as ns from 'q'
let count = 0, current; const list = []; export const Card = memo(() => <i />);`
	for code, want := range map[string]string{
		"const A = styled(Card)``, B = createContext(<a />), keys = Object.keys(list)":   "",
		"enum E { a }; class A { off = bus.on(f) }":                                      "",
		"export function g(list) { const all = []; all.push(f(count++)); list.push(1) }": "",
		"export const g = () => [f().add(1), ns.add(1, 2), bus.set(1), (count += 1)]":    "",
		"export const g = (x) => list.push(x)":                                           ".wrote(",
		"export function g(x) { 'use strict'; current = x }":                             ".wrote(",
		"export const api = { drop(key) { delete bus.all[key] } }":                       ".wrote(",
		"export default f(Card)":                                                         ".watch(",
		"export const title = (bus.title = 'a')":                                         ".watch(",
	} {
		compiled := recordOf(t, Input{Syntax: TSX, Refresh: true, Text: head + code}).Code
		for _, call := range []string{".wrote(", ".watch("} {
			if has := strings.Contains(compiled, call); has != (call == want) {
				t.Errorf("%s: has %s is %v in\n%s", code, call, has, compiled)
			}
		}
	}
}
