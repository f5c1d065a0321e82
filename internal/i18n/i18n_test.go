package i18n

import (
	"slices"
	"strings"
	"testing"
)

func TestKeysFoldPluralsAndJoinLanguages(t *testing.T) {
	c, err := Parse("a.i18n", `{
  "en": {"item_one": "", "item_other": "", "first_name": "", "menu_1": {"place_ordinal_two": ""}, "tips": [""]},
  "pl": {"item_0": "", "item_plural": "", "tips": [""], "_one": "<b>"}}`)
	if err != nil {
		t.Fatal(err)
	}
	want := `{"item":"a:item","first_name":"a:first_name","menu_1":{"place":"a:menu_1.place",},"tips":{"0":"a:tips.0",},"_one":"a:_one",}`
	if got := strings.Join(strings.Fields(c.keys.literal("a:", "", "")), ""); got != want {
		t.Errorf("the keys are %s", got)
	}
	if got := c.Gaps(); !slices.Equal(got, []string{`the language "en" is missing "_one"`, `the language "pl" is missing "first_name", "menu_1.place"`}) {
		t.Errorf("the gaps are %q", got)
	}
	if got := string(c.Languages[1].JSON); got != `{"item_0":"","item_plural":"","tips":[""],"_one":"<b>"}` {
		t.Errorf("pl is %s", got)
	}
}

func TestFaultsHaveAPlace(t *testing.T) {
	for text, want := range map[string]string{
		"":                                   "a.i18n:1:1: This is not valid JSON",
		"{\n\"en\": {,}}":                    "a.i18n:2:8: This is not valid JSON",
		`[]`:                                 "a.i18n:1:1: Translations must be an object",
		`{"en": "x"}`:                        `a.i18n:1:10: The language "en" must be an object`,
		`{"../x": {}}`:                       `a.i18n:1:7: "../x" cannot name a language`,
		`{"en": {}, "en": {}}`:               `a.i18n:1:15: The language "en" is given twice`,
		`{"en": {"a": ""}, "pl": {"a": {}}}`: `a.i18n:1:31: The key "a" is a text in one place`,
	} {
		if _, err := Parse("a.i18n", text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

func TestNamespace(t *testing.T) {
	for base, want := range map[string]string{"": "src_pages_home", "src/": "pages_home", "./src/pages": "home", "sr": "src_pages_home"} {
		if got := Namespace("src/pages/home.i18n", base); got != want {
			t.Errorf("with basePath %q it is %s, want %s", base, got, want)
		}
	}
}
