package e2e

import "testing"

const definesConfig = `export default { define: {
	__TEXT__: '"text"', __OBJECT__: { list: [1, 2] }, __SUM__: '1 + 2', global: 'window',
	'process.env': { KEY: 'key' }, 'import.meta.env.LIST': '[4, 5].length', 'import.meta.env.WORD': '"word"' } }`

func TestDefineWorks(t *testing.T) {
	tab := serve(t, files{
		"vite.config.js": definesConfig,
		"src/main.js": `const own = ((__TEXT__) => __TEXT__)('own')
show([__TEXT__, own, __OBJECT__.list[1], __SUM__, global === window, process.env.KEY, process.env.NODE_ENV.length > 0,
	import.meta.env.LIST, import.meta.env.WORD].join())`,
	}).open("/")
	tab.wantOut("text,own,2,3,true,key,true,2,word")
	tab.wantNoErrors()
}

func TestDefinesAreGlobals(t *testing.T) {
	tab := serve(t, files{
		"vite.config.js": definesConfig,
		"src/main.js":    `__OBJECT__.list.push(3); const window = global; show([window.__TEXT__, window.__OBJECT__.list])`,
	}).open("/")
	tab.wantOut("text,1,2,3")
}
