package cache

import (
	"reflect"
	"testing"
)

type sample struct {
	Text       string
	Flag       bool
	Kind       uint8
	Index      int32
	None, Zero []string
	Items      []sample
}

var everyKind = sample{Text: "é", Flag: true, Kind: 200, Index: -1, Zero: []string{}, Items: []sample{{None: []string{"", "a"}}}}

func TestOnlyAWholeValueDecodes(t *testing.T) {
	encoded := string(Append(nil, &everyKind))
	var got sample
	if !Decode(encoded, &got) || !reflect.DeepEqual(got, everyKind) {
		t.Errorf("got %#v", got)
	}
	if Decode(encoded[:len(encoded)-1], &sample{}) || Decode(encoded+"x", &sample{}) {
		t.Error("it takes an entry of the wrong length")
	}
}

func FuzzDecode(f *testing.F) {
	f.Add(string(Append(nil, &everyKind)))
	f.Fuzz(func(t *testing.T, text string) {
		var first, second sample
		if Decode(text, &first) && (!Decode(string(Append(nil, &first)), &second) || !reflect.DeepEqual(first, second)) {
			t.Errorf("%#v came back as %#v", first, second)
		}
	})
}
