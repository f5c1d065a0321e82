package config

// The JSX runtimes.
const (
	AutomaticJSX = "automatic"
	ClassicJSX   = "classic"
)

// Transform holds the settings for compiling JSX and TypeScript. Each wins over
// a tsconfig, and leaves the matter to it when it is zero.
type Transform struct {
	JSXRuntime, JSXImportSource, JSXFactory, JSXFragment string
	// JSXInject is code to put before each JSX file.
	JSXInject string

	LegacyDecorators, DefineClassFields, VerbatimImports *bool

	// Loader is the syntax of the files that Files allows: "js", "jsx", "ts" or "tsx".
	Loader string
	// Files has no Include unless the config gives one.
	Files Filter
}

func readTransform(cfg *Config, user userConfig) {
	t := &cfg.Transform
	for _, key := range []string{"esbuild", "oxc"} {
		options := user.settings.get(key)
		if options.kind() == "boolean" || !options.isSet() {
			continue
		}
		options.ignore("target", "sourcemap")
		t.JSXInject = options.get("jsxInject").text(t.JSXInject)
		t.Files = Filter{Include: options.get("include").patterns(cfg.Root), Exclude: options.get("exclude").patterns(cfg.Root)}
		if key == "esbuild" {
			t.readEsbuild(options)
		} else {
			t.readOxc(options)
		}
	}
}

func (t *Transform) readEsbuild(options value) {
	options.ignore("jsxDev", "jsxSideEffects", "charset", "keepNames", "legalComments", "logLevel", "logOverride", "supported",
		"treeShaking", "minifyIdentifiers", "minifySyntax", "minifyWhitespace")
	jsx := oneOf(options.get("jsx"), "preserve", "automatic", "transform")
	t.JSXRuntime = map[string]string{"automatic": AutomaticJSX, "transform": ClassicJSX}[jsx]
	t.JSXImportSource = options.get("jsxImportSource").text("")
	t.JSXFactory = options.get("jsxFactory").text("")
	t.JSXFragment = options.get("jsxFragment").text("")
	t.Loader = oneOf(options.get("loader"), "js", "jsx", "ts", "tsx")
	raw := options.get("tsconfigRaw")
	if raw.kind() == "string" {
		raw.warn("has no effect as a string; write it as an object")
		return
	}
	compilerOptions := raw.get("compilerOptions")
	override(&t.LegacyDecorators, compilerOptions.get("experimentalDecorators"))
	override(&t.DefineClassFields, compilerOptions.get("useDefineForClassFields"))
	override(&t.VerbatimImports, compilerOptions.get("verbatimModuleSyntax"))
}

func (t *Transform) readOxc(options value) {
	override(&t.LegacyDecorators, options.get("decorator").get("legacy"))
	override(&t.VerbatimImports, options.get("typescript").get("onlyRemoveTypeImports"))
	if jsx := options.get("jsx"); jsx.kind() != "string" { // "preserve" leaves JSX to a framework's compiler
		jsx.ignore("development", "pure", "refresh", "throwIfNamespace")
		if runtime := jsx.get("runtime"); runtime.isSet() {
			t.JSXRuntime = oneOf(runtime, AutomaticJSX, ClassicJSX)
		}
		t.JSXImportSource = jsx.get("importSource").text(t.JSXImportSource)
		t.JSXFactory = jsx.get("pragma").text(t.JSXFactory)
		t.JSXFragment = jsx.get("pragmaFrag").text(t.JSXFragment)
	}
}
