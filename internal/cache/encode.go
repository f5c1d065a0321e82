package cache

import (
	"encoding/binary"
	"reflect"
)

// The encoding of a pack's entries has no names or types in it, so only the
// binary that wrote a value may read it. Unlike JSON or gob, it copies no string
// when it is read, and tells a nil slice from an empty one.

// Append adds the encoding of what pointer points to. That may hold strings,
// booleans, integers, slices and structs with exported fields.
func Append(data []byte, pointer any) []byte {
	return appendValue(data, reflect.ValueOf(pointer).Elem())
}

func appendValue(data []byte, v reflect.Value) []byte {
	switch kind := v.Kind(); {
	case kind == reflect.String:
		return append(binary.AppendVarint(data, int64(v.Len())), v.String()...)
	case kind == reflect.Struct:
		for i := range v.NumField() {
			data = appendValue(data, v.Field(i))
		}
		return data
	case kind == reflect.Slice && v.IsNil():
		return binary.AppendVarint(data, -1)
	case kind == reflect.Slice:
		data = binary.AppendVarint(data, int64(v.Len()))
		for i := range v.Len() {
			data = appendValue(data, v.Index(i))
		}
		return data
	case kind == reflect.Bool && v.Bool():
		return binary.AppendVarint(data, 1)
	case kind == reflect.Bool:
		return binary.AppendVarint(data, 0)
	case v.CanUint():
		return binary.AppendVarint(data, int64(v.Uint()))
	}
	return binary.AppendVarint(data, v.Int()) // it panics on any other kind
}

// Decode fills a zero value from what Append made of its type, and reports whether text was all of that.
func Decode(text string, pointer any) bool {
	d := decoder{rest: text}
	d.value(reflect.ValueOf(pointer).Elem())
	return !d.failed && d.rest == ""
}

type decoder struct {
	rest   string
	failed bool
}

func (d *decoder) number() int64 {
	n, size := binary.Varint([]byte(d.rest[:min(len(d.rest), binary.MaxVarintLen64)]))
	if size <= 0 {
		d.failed = true
		return 0
	}
	d.rest = d.rest[size:]
	return n
}

func (d *decoder) value(v reflect.Value) {
	kind := v.Kind()
	if kind == reflect.Struct {
		for i := range v.NumField() {
			d.value(v.Field(i))
		}
		return
	}
	switch n := d.number(); {
	case kind == reflect.Bool:
		v.SetBool(n != 0)
	case v.CanUint():
		v.SetUint(uint64(n))
	case v.CanInt():
		v.SetInt(n)
	case kind == reflect.Slice && n == -1:
	case n < 0 || n > int64(len(d.rest)):
		d.failed = true
	case kind == reflect.String:
		v.SetString(d.rest[:n])
		d.rest = d.rest[n:]
	case n == 0:
		v.Set(reflect.MakeSlice(v.Type(), 0, 0))
	default:
		v.Grow(int(n))
		v.SetLen(int(n))
		for i := range int(n) {
			d.value(v.Index(i))
		}
	}
}
