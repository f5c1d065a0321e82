package build

import (
	"fmt"
	"iter"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/zeebo/xxh3"

	"devserver/internal/config"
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

// stem is a file's name without its extension, in letters that need no escaping anywhere.
func stem(id string) string {
	file, _, _ := strings.Cut(id, "?")
	name := strings.Map(func(r rune) rune {
		if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' || r == '.') {
			return r
		}
		return '_'
	}, strings.TrimSuffix(path.Base(file), path.Ext(file)))
	if name = strings.TrimLeft(name, "._"); name == "" { // some hosts hide files that start so
		return "file"
	}
	return name
}

// shortHash has one letter case, so that no two names clash on any disk.
func shortHash(text string) string {
	digits := fmt.Sprintf("%013s", strconv.FormatUint(xxh3.HashString(text), 36))
	return digits[len(digits)-8:]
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

// name gives each draft a path that changes with its content and with that of all that it leads to.
func (b *builder) name(drafts []*draft) {
	own, edges := map[*draft]string{}, map[*draft][]*draft{}
	for _, d := range drafts {
		hash, done := xxh3.New(), 0
		for _, ref := range d.links {
			fmt.Fprint(hash, d.text[done:ref.start], len(ref.preloads))
			done = ref.end
		}
		fmt.Fprint(hash, d.text[done:], d.name+d.salt, b.config.Build.SourceMap, b.config.Build.Integrity, preloader)
		if b.config.Build.SourceMap == config.InlineSourceMap && d.sourceMap != nil {
			fmt.Fprintf(hash, "%s", d.sourceMap.JSON())
		}
		own[d], edges[d] = strconv.FormatUint(hash.Sum64(), 36), d.named()
	}
	taken := map[string]bool{}
	inputs := slices.DeleteFunc(slices.Clone(drafts), func(d *draft) bool { return !d.isInput })
	others := slices.DeleteFunc(slices.Clone(drafts), func(d *draft) bool { return d.isInput })
	for _, d := range slices.Concat(inputs, others) { // an input has the first claim to a name
		var content strings.Builder
		for _, other := range reach([]*draft{d}, func(d *draft) []*draft { return edges[d] }) {
			for _, next := range edges[other] {
				content.WriteString(own[next])
			}
			content.WriteString(own[other] + "\n")
		}
		for attempt := 1; d.path == "" || taken[strings.ToLower(d.path)]; attempt++ { // twins stay two modules, each with its own state
			content.WriteString("+")
			d.path = b.draftPath(d, shortHash(content.String()), attempt)
		}
		taken[strings.ToLower(d.path)] = true
	}
}
