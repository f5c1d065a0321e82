package main

import (
	"fmt"
	"maps"
	"path"
	"strings"
)

// fanOut is the number of children of a component. Siblings share a folder and a stylesheet.
const fanOut = 10

// framework holds the texts from which a tree of components is made.
type framework struct {
	name    string
	project map[string]string // every file but the components and their styles
	root    string            // a format, of the imports, the title and the children
	card    string            // a format, of the number, the imports, the parent's number and the content
}

// tree is an app of size components. Number 0 is App, and the last is the edited leaf.
func (f framework) tree(size int) app {
	files := maps.Clone(f.project)
	for i := range size {
		files[componentFile(i)] = f.component(i, size)
		if i%fanOut == 1 {
			files[path.Join(path.Dir(componentFile(i)), "group.css")] = fmt.Sprintf(stylesheet, parent(i), i*37%360)
		}
	}
	return app{
		name:     fmt.Sprintf("%d %s components", size, f.name),
		files:    files,
		rendered: `document.getElementById('leaf') !== null`,
		complete: fmt.Sprintf(`document.querySelectorAll('#root section').length === %d &&
			[...document.querySelectorAll('#root section')].every(e => getComputedStyle(e).borderLeftStyle === 'solid')`, size-1),
		leaf: target{file: componentFile(size - 1), id: "leaf"},
		root: target{file: componentFile(0), id: "title"},
	}
}

func parent(i int) int { return (i - 1) / fanOut }

func childFolder(i int) string { return fmt.Sprintf("group%d", i) }

func componentFile(i int) string {
	if i == 0 {
		return "src/App.tsx"
	}
	return fmt.Sprintf("%s/%s/Card%d.tsx", path.Dir(componentFile(parent(i))), childFolder(parent(i)), i)
}

func (f framework) component(i, size int) string {
	var imports, children strings.Builder
	for child := i*fanOut + 1; child <= (i+1)*fanOut && child < size; child++ {
		fmt.Fprintf(&imports, "import { Card%[1]d } from './%[2]s/Card%[1]d'\n", child, childFolder(i))
		fmt.Fprintf(&children, "      <Card%[1]d title=\"Card %[1]d\" step={%[2]d} />\n", child, child%5+1)
	}
	if children.Len() > 0 {
		fmt.Fprintf(&imports, "import './%s/group.css'\n", childFolder(i))
	}
	if i == 0 {
		return fmt.Sprintf(f.root, &imports, unedited, &children)
	}
	content := children.String()
	if i == size-1 {
		content = "      <p id=\"leaf\">" + unedited + "</p>\n"
	}
	return fmt.Sprintf(f.card, i, &imports, parent(i), content)
}

// stylesheet ends each selector in a class. A browser tries a rule that ends in a tag on
// every such element, at a cost that grows with the square of the app's size.
const stylesheet = `.group%[1]d {
  padding: 2px 8px;
  border-left: 2px solid hsl(%[2]d 60%% 50%%);
}

.group%[1]d-button {
  color: hsl(%[2]d 60%% 30%%);
}
`

const indexHTML = `<!doctype html>
<html lang="en">
  <head>
    <meta charset="UTF-8" />
    <title>Benchmark</title>
  </head>
  <body>
    <div id="root"></div>
    <script type="module" src="./src/main.tsx"></script>
  </body>
</html>
`
