package resolve

import (
	"fmt"

	"devserver/internal/disk"
)

// OnWarning sets the function that gets each warning, once. Call it before resolving.
func (r *Resolver) OnWarning(warn func(message string)) { r.warn = warn }

func (r *Resolver) warnOnce(format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if _, repeated := r.warned.LoadOrStore(message, true); !repeated && r.warn != nil {
		r.warn(message)
	}
}

// noteCopy warns when a package that keeps global state is imported from a second folder.
func (r *Resolver) noteCopy(name, folder string) {
	if name != "react" && name != "solid-js" {
		return
	}
	if first, _ := r.copies.LoadOrStore(name, folder); first != folder {
		a, b := disk.Shown(r.config.Root, first.(string)), disk.Shown(r.config.Root, folder)
		r.warnOnce("Two copies of %s are loaded, which share no state: %s and %s. Install only one, or add %q to resolve.dedupe",
			name, min(a, b), max(a, b), name)
	}
}
