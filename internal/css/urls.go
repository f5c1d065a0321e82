package css

// URLs returns what the url(), image-set() and @import of a sheet name, in order.
func URLs(text string) []string {
	references, _ := scan(text) // a browser loads what an unfinished sheet names, too
	var urls []string
	for _, ref := range references {
		if ref.kind == urlReference || ref.kind == importRule {
			urls = append(urls, ref.url)
		}
	}
	return urls
}
