package nesting

import (
	"strings"
	"testing"
)

var tsx = Language{JSX: true, Types: true}

func TestDeepTextIsRefused(t *testing.T) {
	for _, unit := range []string{
		"(", "[", "{", `{"a":`, "`${", "f(", "!", "~", "- ", "typeof ", "await ", "new ", "yield ", "a=>", "async a=>", "()=>", "a=", "a+=",
		"a?b:", "a?", "a**", "a.", "a?.", "()", "[0]", "``", "a:", "if(a)", "if(a)\n", "for(;;)", "while(a)", "do ", "if(a);else ",
		"if(a){}else ", "class extends ", "<a>", "<>", "<a>it's ", "<a b={", "<a b='/>'>", "A<", "A<B,", "keyof ", "/[/]/,[", "/*]*/[", "']',[",
	} {
		err := Check("a.tsx", "\nx = "+strings.Repeat(unit, maxDepth+2), tsx)
		if err == nil || !strings.HasPrefix(err.Error(), "a.tsx:") || !strings.Contains(err.Error(), "levels deep") {
			t.Errorf("%q: %v", unit, err)
		}
	}
	for unit, want := range map[string]string{"a+": "operands", "a&&": "operands", "a,": "comma operators"} {
		if err := Check("a.tsx", strings.Repeat(unit, maxOperands+1), tsx); err == nil || !strings.Contains(err.Error(), want+" in a row") {
			t.Errorf("%q: %v", unit, err)
		}
	}
}

func TestLongFlatTextIsTaken(t *testing.T) {
	for _, unit := range []string{
		"a=1;", "a=1\n", "a.b=c();", "f()\n", "function f(){}", "if(a){}", "if(a)b;else c;", "for(i=0;i<n;i++){}", "case 1:", "'('+", "!a.b&&",
		"a===b||", "x=/[(]\\(/g;", "if(a)/[(]/.test(b);", "x=`(${a}[`;", "// (\n", "/* { */", "x=a++/2;", "x=a<b;", "x=<a b='<'>it's (<b/></a>\n",
		"const f=<T,>(a:T)=>a\n", "let a:A<B<C>>\n", "'a':B\n", "export const a=()=>{}\n", "x=a.if(b)/c[0];", "class A extends B{}",
	} {
		if err := Check("a.tsx", strings.Repeat(unit, 2*maxDepth), tsx); err != nil {
			t.Errorf("%q: %v", unit, err)
		}
	}
	if err := Check("a.json", "["+strings.Repeat("-1.5,", 2*maxOperands)+"0]", Language{}); err != nil {
		t.Error(err)
	}
}

func TestCostlyShapesHaveLowerLimits(t *testing.T) {
	const commas, joins, taken = "10000 comma operators", "strings are joined", ""
	for _, c := range [][4]string{
		{"", "f(1),", "0", commas}, {"x=(", "a.b=function(){},", "0)", commas}, {"x=()=>{", "a,", "0}", commas}, {"x[", "a,", "0]", commas},
		{"export function f():T{", "a=b?c:d,", "0}", commas}, {"var a;", "b=1,", "0", commas}, {"import a from 'a';if(a){", "b,", "0}", commas},
		{"x=", `"a line of text" +` + "\n", "''", joins}, {"x=", "`a line of text`+", "''", joins},
		{"var ", "a=function(){},", "b", taken}, {"export const ", "a=[1],", "b=1", taken}, {"const {", "a,", "}=b", taken},
		{"f(", "1,", ")", taken}, {"x=[", "'a line of text',", "]", taken}, {"x={", "a,", "}", taken}, {"{", `"a":[1,{}],`, `"b":1}`, taken},
		{"export {", "a as b,", "}", taken}, {"export type {", "A,", "}", taken}, {"import a,{", "b,", "} from 'a'", taken},
		{"export default {", "a(){},", "}", taken}, {"export const enum A {", "B=1,", "}", taken}, {"x=", "'a line of text'+a+", "''", taken},
	} {
		err := Check("a.tsx", c[0]+strings.Repeat(c[1], 2*maxCommas)+c[2], tsx)
		if (err == nil) != (c[3] == taken) || err != nil && !strings.Contains(err.Error(), c[3]) {
			t.Errorf("%q: %v", c[:3], err)
		}
	}
	if err := Check("a.js", strings.Repeat("{f();", maxBrackets+1), tsx); err == nil || !strings.Contains(err.Error(), "2500 levels") {
		t.Errorf("blocks: %v", err)
	}
}

func FuzzScanner(f *testing.F) {
	f.Add("x = <a b='c'>{`${/[/]/g}\\``}</a> // d\nif (a) b; else <T,>() => {}")
	f.Fuzz(func(t *testing.T, text string) {
		s := scanner{Language: tsx, text: text}
		for steps := 0; s.at < len(text); steps++ {
			if s.step(); s.depth() > s.at || steps > 2*len(text) {
				t.Fatalf("depth %d after %d bytes and %d steps", s.depth(), s.at, steps)
			}
		}
	})
}
