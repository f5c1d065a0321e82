package e2e

import "testing"

func TestGlobParenthesesWorks(t *testing.T) {
	serve(t, files{
		"vite.config.js": `export default { resolve: { alias: { '@[x]': '/src/d' } } }`,
		"src/d/a.js":     "", "src/d/a.test.js": "", "src/d/index.js": "", "src/(auth)/in.js": "",
		"src/main.js": `log(Object.keys(import.meta.glob('./d/!(index|*.test).js')))
			log(Object.keys(import.meta.glob(['./d/!(a*).js', './d/a.js'])))
			log(Object.keys(import.meta.glob('./\\(auth\\)/*.js')), Object.keys(import.meta.glob('@[x]/i*.js')))`,
	}).open("/").wantLogs("./d/a.js", "./d/a.js,./d/index.js", "./(auth)/in.js /src/d/index.js")
}

func TestListedExtensionWorks(t *testing.T) {
	serve(t, files{
		"vite.config.js": `export default { resolve: { extensions: ['.js', '.es6'] } }`,
		"src/main.js":    `import word from './old'; log(word)`, "src/old.es6": `export default 'code'`,
	}).open("/").wantLogs("code")
}

func TestFileURLEndingsWorks(t *testing.T) {
	serve(t, files{
		"src/img/a.svg": dotImage, "src/data.json": `"data"`,
		"src/main.js": "const name = window.none ?? 'a', url = new URL(`./img/${name}.svg?v=2#top`, import.meta.url)\n" +
			`log(url.search, url.hash, await (await fetch(new URL('./data', import.meta.url))).json())`,
	}).open("/").wantLogs("?v=2 #top data")
}

func TestMetaImageWorks(t *testing.T) {
	tab := serve(t, files{
		"src/card.svg": dotImage,
		"index.html":   `<meta property="og:image" content="./src/card.svg"><meta name="description" content="./src/card.svg">`,
	}).open("/")
	tab.want(`[...document.querySelectorAll('meta[content*=card]')].map((meta) => meta.content[0]).join(' ')`, "/ .")
}
