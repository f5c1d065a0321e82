package config

import "devserver/internal/node"

// Function is a function in the user's config.
type Function struct {
	helper *node.Helper
	path   []any
}

func (v value) function() *Function {
	if !v.is("function", "a function") {
		return nil
	}
	return &Function{v.helper, v.path}
}

// Call runs the function in the helper, and decodes what it returns into result.
func (f *Function) Call(result any, args ...any) error {
	return f.helper.Call("callConfig", map[string]any{"path": f.path, "args": args}, result, nil)
}

// CallThrough has a method of the helper run the function, for arguments that JSON cannot carry.
func (f *Function) CallThrough(method string, params, result any) error {
	return f.helper.Call(method, map[string]any{"path": f.path, "params": params}, result, nil)
}
