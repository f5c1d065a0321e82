package plugin

import "path/filepath"

// Page is what transformIndexHtml is told of the HTML that it gets.
type Page struct {
	// Path is the page's URL below the base.
	Path        string `json:"path"`
	File        string `json:"filename"`
	OriginalURL string `json:"originalUrl,omitempty"`
}

// TransformPage runs the transformIndexHtml hooks: the Early ones on a page's
// source, or the Late ones on the HTML that the browser gets.
func (h *Host) TransformPage(stages []Stage, page Page, html string) (string, error) {
	if !h.Has("transformIndexHtml") {
		return html, nil
	}
	page.File = filepath.ToSlash(page.File)
	err := h.Call(page.Path, "transformPage", map[string]any{"html": html, "stages": stages, "context": page}, &html)
	return html, err
}
