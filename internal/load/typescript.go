package load

import (
	"cmp"

	"devserver/internal/compiler"
	"devserver/internal/config"
	"devserver/internal/tsconfig"
)

// applySettings says how a script's JSX and TypeScript compile: as the config
// says, or else as the tsconfig does that covers a TypeScript file.
func (l *Loader) applySettings(file string, in *compiler.Input) error {
	if in.Syntax == compiler.JSON {
		return nil
	}
	settings := &l.config.Transform
	ts := &tsconfig.Config{}
	if in.Syntax != compiler.JS {
		found, err := l.resolver.TSConfig(file)
		if err != nil {
			return err
		}
		if found != nil {
			ts, in.TS.AssignFields = found, found.AssignsClassFields()
		}
	}
	ext := extension(file)
	isJSX := ext == ".jsx" || ext == ".tsx"
	if settings.Files.Allows(file) {
		// JavaScript may always hold JSX, so only the loaders for TypeScript change anything.
		syntax, typed := map[string]compiler.Syntax{"ts": compiler.TS, "tsx": compiler.TSX}[settings.Loader]
		if typed && (len(settings.Files.Include) > 0 || isJSX || in.Syntax != compiler.JS) {
			in.Syntax = syntax
		}
		if isJSX {
			in.JSX.Inject = settings.JSXInject
		}
	}

	verbatim := flagOr(settings.VerbatimImports, ts.VerbatimModuleSyntax)
	in.TS = compiler.TypeScript{
		LegacyDecorators: flagOr(settings.LegacyDecorators, ts.ExperimentalDecorators),
		AssignFields:     !flagOr(settings.DefineClassFields, !in.TS.AssignFields),
		KeepImports:      verbatim || ts.ImportsNotUsedAsValues == "preserve" || ts.ImportsNotUsedAsValues == "error",
		KeepNames:        verbatim || ts.PreserveValueImports,
	}

	in.JSX.ImportSource = cmp.Or(settings.JSXImportSource, ts.JSXImportSource)
	in.JSX.Factory = cmp.Or(settings.JSXFactory, ts.JSXFactory)
	in.JSX.Fragment = cmp.Or(settings.JSXFragment, ts.JSXFragmentFactory)
	switch {
	case settings.JSXRuntime != "":
		in.JSX.Classic = in.JSX.Classic || settings.JSXRuntime == config.ClassicJSX
	case ts.JSX != "react-jsx" && ts.JSX != "react-jsxdev":
		in.JSX.Classic = in.JSX.Classic || ts.JSX == "react" || in.JSX.Factory != ""
	}
	if l.config.IsProduction || l.Output != nil {
		in.JSX.Locations, in.Refresh = false, false // production builds of React have neither
	}
	return nil
}

func flagOr(setting *bool, fallback bool) bool {
	if setting != nil {
		return *setting
	}
	return fallback
}
