package e2e

import "fmt"

const dotImage = `<svg xmlns="http://www.w3.org/2000/svg"/>`

func svgOfWidth(width int) string {
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="1"/>`, width)
}

const allImagesShow = `document.images.length > 0 && [...document.images].every((image) => image.naturalWidth > 0)`

// wantBackground waits until an element's background is an image of that width.
func (b *tab) wantBackground(selector string, width int) {
	b.t.Helper()
	b.want(fmt.Sprintf(`(async (image) => {
		image.src = getComputedStyle(%s).backgroundImage.slice(5, -2)
		await image.decode()
		return image.naturalWidth
	})(new Image())`, query(selector)), fmt.Sprint(width))
}

// wantBackgroundFile waits until the background image of #out is a file with that content.
func (b *tab) wantBackgroundFile(content string) {
	b.t.Helper()
	b.want(`(fetch(getComputedStyle(out).backgroundImage.slice(5, -2)).then((r) => r.text()).then((text) => window.image = text), window.image)`, content)
}
