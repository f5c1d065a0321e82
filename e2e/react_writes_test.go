package e2e

import (
	"fmt"
	"strings"
	"testing"
)

var registries = files{
	"src/registry.ts": `export const list = [], table = {}, bus = { all: [], on(f) { return this.all.push(f) } }
export function enrol(word) { return list.push(word) }
export const curried = (key) => (word) => (table[key] = word)
export const once = (word) => table.once ?? curried('once')(word)
export const words = () => [...list, ...Object.values(table), ...bus.all.map((f) => f())].join(' ')`,
	"src/wrapper.ts": `import { enrol } from './registry'; export const wrapped = (word) => enrol(word)`,
	"src/barrel.ts":  `export * from './registry'; export { wrapped as renamed } from './wrapper'`,
	"src/Page.tsx":   `import { words } from './registry'; export const Page = () => <h1>{words()}</h1>`,
}

const cardAndPage = `import { Card } from './Card'; import { Page } from './Page'; export default () => <><Card /><Page /></>`

func TestWriteByACallWhoseResultIsUsedIsNotStale(t *testing.T) {
	writes := []string{
		`const id = enrol('old0')`,
		`const nested = { ids: [String(renamed('old1'))] }`,
		`const n = list.push('old2')`,
		`const WORDS = ['old3'], ids = WORDS.map((word) => enrol(word))`,
		`Card.id = curried('key')('old4')`,
		`const first = once('old5')`,
		`const off = bus.on(() => 'old6')`,
	}
	app, tab := serveChild(t, cardAndPage, registries.with(files{
		"src/Card.tsx": `import React from 'react'; import { bus, curried, enrol, list, once, renamed } from './barrel'
export function Card() ` + counting + "\n" + strings.Join(writes, "\n"),
	}))

	app.edit("src/Card.tsx", "Clicks", "Taps")
	tab.wantText("button", "Taps: 1")
	app.edit("src/registry.ts", "join(' ')", "join()")
	shown := "old0,old1,old2,old3,old4,old5,old6"
	tab.wantText("h1", shown)
	tab.wantParentKept()

	for i := range writes {
		old, edited := fmt.Sprint("old", i), fmt.Sprint("new", i)
		app.edit("src/Card.tsx", old, edited)
		shown = strings.Replace(shown, old, edited, 1)
		tab.wantText("h1", shown)
		tab.wantReloads(i + 1)
	}
	app.edit("src/Card.tsx", "const id = enrol('new0')", "")
	tab.wantText("h1", strings.TrimPrefix(shown, "new0,"))
}

func TestCallThatWritesNothingKeepsState(t *testing.T) {
	app, tab := serveChild(t, cardAndPage, registries.with(files{
		"src/pure.tsx": `import { enrol } from './registry'
let made = 0
export function cn(...parts) { const all = []; parts.forEach((part) => all.push(part)); return all.join('') }
export const make = (word) => ({ id: made++, word }), z = { object: (shape) => shape, set: (item) => item }
export const withLog = (Inner, word) => () => <p onClick={() => enrol(word)}><Inner />{word}</p>`,
		"src/Card.tsx": `import React from 'react'; import { cn, make, withLog, z } from './pure'
const own = [], keep = (word) => own.push(word), n = keep('old')
const a = cn('old'), b = make('old'), c = z.object({ word: z.set('old') })
const Logged = withLog(() => own[0] + a + b.word + c.word, 'old')
function Counter() ` + counting + `
export const Card = () => <><Counter /><Logged /></>`,
	}))

	app.edit("src/Card.tsx", "keep('old')", "keep('1')", "cn('old')", "cn('2')", "make('old')", "make('3')", "set('old')", "set('4')", ", 'old')", ", '5')")

	tab.wantText("p", "12345")
	tab.wantText("button", "Clicks: 1")
	tab.wantParentKept()
}

func TestWriteIntoAnotherModuleIsNotStale(t *testing.T) {
	app, tab := serveChild(t, `import './Card'; import { Page } from './Page'; export default () => <Page />`, files{
		"src/registry.ts": `export const registry = { mark: '' }, OPTIONS = new Map(), register = (key, value) => { registry[key] = value }`,
		"src/Page.tsx":    `import { registry } from './registry'; export const Page = () => <><h1>{registry.title()}{registry.mark}</h1><registry.card /></>`,
		"src/Card.tsx": `import React from 'react'; import { OPTIONS, register, registry } from './registry'
export function Card() ` + counting + `
const WORD = 'old', title = () => WORD
function setUp() { register('title', title) }
registry.card = Card; setUp(); register('options', OPTIONS)`,
	})

	app.edit("src/Card.tsx", "Clicks", "Taps")
	tab.wantText("button", "Taps: 1")
	app.edit("src/registry.ts", "''", "'!'")
	tab.wantText("h1", "old!")
	tab.wantParentKept()

	app.edit("src/Card.tsx", "'old'", "'new'")
	tab.wantText("h1", "new!")
	tab.wantReloads(1)
}
