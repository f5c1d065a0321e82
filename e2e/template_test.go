package e2e

import (
	"strings"
	"testing"
)

func TestEveryTemplateWorks(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"react", "react-ts", "solid", "solid-ts", "vanilla", "vanilla-ts"} {
		t.Run(name, func(t *testing.T) {
			app := copyTemplate(t, name)
			switch strings.TrimSuffix(name, "-ts") {
			case "react":
				app.install("", "react", "react-dom")
			case "solid":
				solid2.installRuntime(app).install(solid2.set, solid2.plugin)
			}
			tab := app.start().open("/")
			tab.click("button")
			tab.wantText("button", "Count is 1")
			tab.want(allImagesShow, "true")
			tab.wantStyle("body", "margin-top", "0px")
			tab.wantNoErrors()
		})
	}
}

func TestReactTemplateRunsUnchanged(t *testing.T) {
	app := copyTemplate(t, "react-ts").install("", "react", "react-dom").start()
	tab := app.open("/")
	tab.click("button")
	tab.wantText("button", "Count is 1")
	tab.want(allImagesShow, "true")

	app.edit("src/App.tsx", "Count is", "Total is")
	tab.wantText("button", "Total is 1")
	app.write("src/App.css", app.read("src/App.css")+"\n.counter { letter-spacing: 2px }")
	tab.wantStyle("button", "letter-spacing", "2px")

	tab.wantNoReload()
	tab.wantNoErrors()
	tab.screenshot("react-template")
	app.wantOutput(`update src/App\.tsx → src/App\.tsx \d+ ms`)
}

func TestReactExample(t *testing.T) {
	app := copyApp(t, "react-example").install("", "react", "react-dom").start()
	tab := app.open("/")
	tab.click("li input")
	tab.wantText(".progress", "1 of 4 done")

	app.edit("src/Checklist.tsx", "} done", "} ticked")

	tab.wantText(".progress", "1 of 4 ticked")
	tab.wantNoErrors()
	tab.screenshot("react-example")
}

func TestSolidTemplatesRunUnchanged(t *testing.T) {
	t.Parallel()
	for name, file := range map[string]string{"solid": "src/App.jsx", "solid-ts": "src/App.tsx"} {
		t.Run(name, func(t *testing.T) {
			app := solid2.installRuntime(copyTemplate(t, name)).install(solid2.set, solid2.plugin).start()
			tab := app.open("/")
			tab.want(allImagesShow, "true")

			app.edit(file, "Count is", "Total is")
			tab.wantText("button", "Total is 0")
			tab.click("button")
			app.write("src/App.css", app.read("src/App.css")+"\n.counter { letter-spacing: 2px }")
			tab.wantStyle("button", "letter-spacing", "2px")

			tab.wantText("button", "Total is 1")
			tab.wantNoReload()
			tab.wantNoErrors()
		})
	}
}

func TestVanillaTemplatesRunUnchanged(t *testing.T) {
	t.Parallel()
	for name, file := range map[string]string{"vanilla": "src/counter.js", "vanilla-ts": "src/counter.ts"} {
		t.Run(name, func(t *testing.T) {
			app := copyTemplate(t, name).start()
			tab := app.open("/")
			tab.want(allImagesShow, "true")
			tab.click("button")

			app.write("src/style.css", app.read("src/style.css")+"\n.counter { letter-spacing: 2px }")
			tab.wantStyle("button", "letter-spacing", "2px")
			tab.wantText("button", "Count is 1")
			app.edit(file, "Count is", "Total is")

			tab.wantText("button", "Total is 0")
			tab.wantReloads(1)
			tab.wantNoErrors()
		})
	}
}
