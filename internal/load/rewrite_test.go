package load

import (
	"testing"

	"devserver/internal/compiler"
	"devserver/internal/diagnostic"
	"devserver/internal/sourcemap"
)

func TestPlaceLeadsToTheUsersText(t *testing.T) {
	source := &Source{Script: compiler.Input{File: "a.tsx", Text: "\n\n/* 😀 */ import './gone'"}}
	step := sourcemap.Map{Segments: []sourcemap.Segment{{Line: 1, Column: 7, SourceLine: 2, SourceColumn: 16, Name: -1}}}
	source.rewrite("import 'runtime'\nimport \"./gone\"", step.Mappings(), nil)

	placed := source.Place(diagnostic.List{
		diagnostic.AtLine("a.tsx", source.Script.Text, 2, 8, 8, "the user's"),
		diagnostic.AtLine("a.tsx", source.Script.Text, 1, 8, 9, "generated"),
	})

	row := placed[0].Frame[2]
	if marked := string([]rune(row.Text)[row.Start:][:row.Length]); placed[0].Place() != "a.tsx:3:16" || marked != "'./gone'" {
		t.Errorf("%s marks %s", placed[0].Place(), marked)
	}
	if placed[1].Place() != "a.tsx" || placed[1].Frame != nil {
		t.Errorf("generated code was placed: %+v", placed[1])
	}
}
