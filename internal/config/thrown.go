package config

import (
	"errors"
	"path/filepath"
	"regexp"
	"strconv"

	"github.com/go-sourcemap/sourcemap"

	"devserver/internal/diagnostic"
	"devserver/internal/disk"
	"devserver/internal/node"
)

// bundleFrame matches a place in the bundle, by the name that helper/config.ts gives it.
var bundleFrame = regexp.MustCompile(`devserver-config:(\d+)(?::(\d+))?`)

// explain places an exception at the innermost of the user's own lines in its stack.
func (b *bundled) explain(err error) error {
	thrown, ok := errors.AsType[*node.Error](err)
	if !ok {
		return err
	}
	consumer, mapErr := sourcemap.Parse("", b.sourceMap)
	if mapErr != nil {
		return err
	}
	for _, frame := range bundleFrame.FindAllStringSubmatch(thrown.Stack, -1) {
		line, _ := strconv.Atoi(frame[1])
		column, _ := strconv.Atoi(frame[2]) // a failed import gives none
		source, _, line, column, found := consumer.Source(line, max(column-1, 0))
		file := absolute(filepath.Dir(b.file), filepath.FromSlash(source))
		if text, readErr := disk.ReadText(file); found && readErr == nil && line > preambleLines {
			return diagnostic.List{diagnostic.AtLine(disk.Shown(b.root, file), text, line-preambleLines, column+1, 1, thrown.Message)}
		}
	}
	return err
}
