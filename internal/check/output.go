package check

import (
	"fmt"
	"os"
	"regexp"
	"runtime"

	"golang.org/x/sync/errgroup"

	"devserver/internal/build"
	"devserver/internal/size"
)

// Output is a build with the content and the size of each file.
type Output struct {
	*build.Result
	// Contents and Sizes are in the order of Files.
	Contents [][]byte
	Sizes    []File
}

// Measure reads the public files of a build, and compresses every file.
func Measure(result *build.Result) (*Output, error) {
	out := &Output{Result: result, Contents: make([][]byte, len(result.Files)), Sizes: make([]File, len(result.Files))}
	for i, file := range result.Files {
		if out.Contents[i] = file.Data; file.Kind == build.Public {
			var err error
			if out.Contents[i], err = os.ReadFile(file.Source); err != nil {
				return nil, fmt.Errorf("cannot read the public file %s: %w", file.Path, err)
			}
		}
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range result.Files {
		group.Go(func() error {
			out.Sizes[i] = out.measure(i)
			return nil
		})
	}
	return out, group.Wait()
}

func (o *Output) measure(i int) File {
	file := o.Files[i]
	sized := File{Path: file.Path, Name: file.Path, Bytes: len(o.Contents[i]), Gzip: size.Gzip(o.Contents[i]), Packages: map[string]int{}}
	if file.Kind != build.Public && file.Kind != build.HTML && file.Kind != build.Manifest {
		sized.Name = withoutHash(file.Path)
	}
	for id, bytes := range file.Modules {
		if pkg := o.packageOf(id); pkg != nil && bytes > 0 {
			sized.Packages[pkg.Name] += bytes
		}
	}
	return sized
}

var hashInName = regexp.MustCompile(`[-.][\w-]{8}(\.\w+(?:\.map)?)$`)

func withoutHash(path string) string { return hashInName.ReplaceAllString(path, "$1") }

func (o *Output) packageOf(id string) *build.Package {
	if module := o.Modules[id]; module != nil {
		return module.Package
	}
	return nil
}
