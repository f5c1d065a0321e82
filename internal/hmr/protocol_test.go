package hmr

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"devserver/internal/bundler"
	"devserver/internal/compiler"
	"devserver/internal/diagnostic"
)

func clientProtocol(t *testing.T) string {
	t.Helper()
	data, err := os.ReadFile("../../client/protocol.ts")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func TestClientHasTheSameShapes(t *testing.T) {
	messages := []any{Update{}, Reload{}, Diagnostics{}, Custom{}, Hello{}, Report{}, Invalidate{}, Reloading{}}
	parts := []any{
		Page{}, Load{}, Loaded{}, OpenInEditor{}, Thrown{}, StackFrame{}, Boundary{}, Accepts{}, Refusal{},
		diagnostic.Diagnostic{}, diagnostic.FrameLine{}, bundler.Links{},
	}
	want := map[string][]string{}
	for i, value := range slices.Concat(messages, parts) {
		shape := reflect.TypeOf(value)
		if i < len(messages) {
			want[shape.Name()] = []string{"type: '" + kindName(shape) + "'"}
		}
		for field := range shape.Fields() {
			if name := field.Tag.Get("json"); name != "-" && field.IsExported() {
				want[shape.Name()] = append(want[shape.Name()], strings.Replace(name, ",omitempty", "?", 1))
			}
		}
	}

	got := map[string][]string{}
	for _, declaration := range strings.Split(clientProtocol(t), "export interface ")[1:] {
		name, body, _ := strings.Cut(declaration, " {\n")
		body, _, _ = strings.Cut(body, "\n}")
		for line := range strings.Lines(body) {
			field := strings.TrimSpace(line)
			if !strings.HasPrefix(field, "type: ") {
				field, _, _ = strings.Cut(field, ":")
			}
			got[name] = append(got[name], field)
		}
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("protocol.ts has\n%v\nand Go has\n%v", got, want)
	}
}

func TestClientHasTheSameConstants(t *testing.T) {
	text := clientProtocol(t)
	for name, value := range map[string]any{
		"ESM": compiler.ESM, "COMMON_JS": compiler.CommonJS, "VALUE": compiler.Value, "NAMESPACE": compiler.Namespace,
		"ASYNC": bundler.FlagAsync, "NODE_INTEROP": bundler.FlagNodeInterop, "USES_META": bundler.FlagUsesMeta,
		"SELF": compiler.Self, "WHOLE_MODULE": "'" + compiler.WholeModule + "'",
	} {
		if line := fmt.Sprintf("export const %s = %v\n", name, value); !strings.Contains(text, line) {
			t.Errorf("protocol.ts lacks %q", line)
		}
	}
}
