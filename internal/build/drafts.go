package build

import (
	"cmp"
	"iter"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/zeebo/xxh3"

	"devserver/internal/sourcemap"
)

// draft is a script or stylesheet that has no name yet. Until it has, text names it by its token.
type draft struct {
	token string
	kind  Kind
	// name starts the file's name, and path is set once the hash is known.
	name, path string
	// salt is what plugins add to the hash.
	salt string
	// entry is where linking it began, and origin the user's file behind that. A shared chunk has neither.
	entry, origin *module
	role          role
	rules         []*module // of a sheet
	// inPage is set for a script that runs where there is a document.
	inPage  bool
	isInput bool

	text         string
	sourceMap    *sourcemap.Map
	modules      map[*module]int
	static, lazy []*draft
	// styles must be loaded before it runs.
	styles []*draft
	// links are the places in text that name other drafts.
	links []reference
}

// reference is a token in a text.
type reference struct {
	start, end int
	to         *draft
	// preloads must load before the import() that starts at call.
	preloads []*draft
	call     int
}

const (
	tokenStart = "~devserver~"
	tokenEnd   = "~"
)

func extensionOf(kind Kind) string {
	if kind == Style {
		return ".css"
	}
	return ".js"
}

// newDraft returns the one draft of that identity.
func (b *builder) newDraft(kind Kind, identity string, origin *module) *draft {
	token := tokenStart + strconv.FormatUint(xxh3.HashString(identity), 36) + tokenEnd + extensionOf(kind)
	if b.drafts[token] == nil {
		b.drafts[token] = &draft{token: token, kind: kind, origin: origin}
		if origin != nil {
			b.drafts[token].name = stem(origin.id)
		}
	}
	return b.drafts[token]
}

// reach lists the drafts that edges lead to from starts, each before those that it leads to.
func reach(starts []*draft, edges func(*draft) []*draft) (found []*draft) {
	seen := map[*draft]bool{}
	var visit func(drafts []*draft)
	visit = func(drafts []*draft) {
		for _, d := range drafts {
			if !seen[d] {
				seen[d], found = true, append(found, d)
				visit(edges(d))
			}
		}
	}
	visit(starts)
	return found
}

func (d *draft) imports() []*draft { return slices.Concat(d.static, d.lazy) }

// upFront is the draft and the scripts that load with it.
func (d *draft) upFront() []*draft {
	return reach([]*draft{d}, func(d *draft) []*draft { return d.static })
}

// named lists the drafts whose names go into its text.
func (d *draft) named() (drafts []*draft) {
	for _, ref := range d.links {
		drafts = append(append(drafts, ref.to), ref.preloads...)
	}
	return drafts
}

// references yields each token in a text.
func (b *builder) references(text string) iter.Seq[reference] {
	return func(yield func(reference) bool) {
		for start := 0; ; start += len(tokenStart) {
			i := strings.Index(text[start:], tokenStart)
			if i < 0 {
				return
			}
			start += i
			body, _, _ := strings.Cut(text[start+len(tokenStart):], tokenEnd)
			for _, kind := range []Kind{Script, Style} {
				token := tokenStart + body + tokenEnd + extensionOf(kind)
				if d := b.drafts[token]; d != nil && strings.HasPrefix(text[start:], token) && !yield(reference{start: start, end: start + len(token), to: d}) {
					return
				}
			}
		}
	}
}

// usedDrafts finds the links of all that the inputs lead to. esbuild also makes
// a chunk for an import() that it then shakes out.
func (b *builder) usedDrafts(inputs []*input) []*draft {
	starts := b.hosting.emittedDrafts()
	for _, in := range inputs {
		if in.draft != nil {
			starts = append(append(starts, in.draft), in.draft.styles...)
		}
		if in.page != nil {
			for ref := range b.references(in.page.Document.Render("")) {
				starts = append(starts, ref.to)
			}
		}
	}
	return reach(starts, func(d *draft) []*draft {
		d.links = slices.Collect(b.references(d.text))
		b.addPreloads(d)
		return d.named()
	})
}

// takeOutput makes a draft of each file that esbuild gave.
func (b *builder) takeOutput(out api.BuildResult, meta metafile) {
	texts := map[string][]byte{}
	for _, file := range out.OutputFiles {
		texts[filepath.Base(file.Path)] = file.Contents
	}
	draftAt := func(name string) *draft {
		token := path.Base(name)
		if b.drafts[token] == nil {
			b.drafts[token] = &draft{token: token, kind: Script}
		}
		return b.drafts[token]
	}
	for name, output := range meta.Outputs {
		if strings.HasSuffix(name, ".map") {
			continue
		}
		d := draftAt(name)
		d.text, d.modules = string(texts[d.token]), map[*module]int{}
		d.sourceMap = b.originalMap(texts[d.token+".map"])
		if entry := b.named(output.EntryPoint); d.entry == nil && entry != nil {
			d.entry, d.origin = entry, cmp.Or(entry.standsFor.Load(), entry)
		}
		for input, size := range output.Inputs {
			if m := b.named(input); m != nil {
				d.modules[m] = size.BytesInOutput
			}
		}
		for _, imp := range output.Imports {
			if imp.External {
				continue
			}
			if other := draftAt(imp.Path); !imp.isLazy() {
				d.static = append(d.static, other)
			} else if !slices.Contains(d.lazy, other) {
				d.lazy = append(d.lazy, other)
			}
		}
		if d.name == "" && d.origin != nil {
			d.name = stem(d.origin.id)
		} else if d.name == "" {
			d.name = largest(d.modules)
		}
	}
}

// largest names a shared chunk after the module that fills most of it.
func largest(sizes map[*module]int) string {
	if len(sizes) == 0 {
		return "chunk"
	}
	return stem(slices.MaxFunc(slices.Collect(maps.Keys(sizes)), func(a, b *module) int {
		if sizes[a] != sizes[b] {
			return sizes[a] - sizes[b]
		}
		return strings.Compare(stem(b.id), stem(a.id))
	}).id)
}
