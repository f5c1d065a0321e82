package e2e

import "testing"

// Mock Service Worker can refuse each request that it has no handler for, except those for files.
func TestDynamicImportBehindAMockingServiceWorkerWorks(t *testing.T) {
	app := serve(t, files{
		"index.html": `<p></p><script type="module" src="/src/main.js"></script>`,
		"public/mock.js": `
			onactivate = (event) => event.waitUntil(clients.claim())
			onfetch = (event) => {
				if (!/\.(js|json|css|ico)$/.test(new URL(event.request.url).pathname)) event.respondWith(Response.error())
			}`,
		"src/main.js": `
			navigator.serviceWorker.oncontrollerchange = async () => {
				document.querySelector('p').textContent = (await import('./late.js')).default
			}
			navigator.serviceWorker.register('/mock.js')`,
		"src/late.js": `export default 'loaded'`,
	})

	app.open("/").wantText("p", "loaded")
}
