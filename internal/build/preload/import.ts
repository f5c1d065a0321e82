// Added to each chunk whose import() needs other files first. It is a function
// declaration, so it can stand at the chunk's end and move nothing in its source map.

type Link = HTMLLinkElement & { loading?: Promise<unknown> }

export function devserverImport(files: string[], chunk: string): Promise<unknown> {
  const listed = document.querySelector<HTMLScriptElement>('script[data-devserver-integrity]')
  const hashes = listed ? Object.entries<string>(JSON.parse(listed.text).integrity) : []
  const load = (file: string) => {
    const href = new URL(file, import.meta.url).href
    const rel = file.endsWith('.css') ? 'stylesheet' : 'modulepreload'
    const known = Array.from(document.querySelectorAll<Link>(`link[rel=${rel}]`)).find((other) => other.href === href)
    if (known) return known.loading
    const link: Link = Object.assign(document.createElement('link'), { rel, href, crossOrigin: '' })
    const policy = document.querySelector<HTMLElement>('meta[property=csp-nonce]')
    if (policy) link.nonce = policy.nonce || ''
    for (const [url, hash] of hashes) if (url.endsWith(file.slice(1))) link.integrity = hash
    if (rel === 'stylesheet') {
      link.loading = new Promise((resolve, reject) => {
        link.addEventListener('load', resolve)
        link.addEventListener('error', () => {
          link.remove() // so that the next import tries again
          reject(new Error(`Unable to preload CSS for ${href}`))
        })
      })
    }
    document.head.append(link)
    return link.loading
  }
  // oxlint-disable-next-line unicorn/consistent-function-scoping -- a chunk gets one name, which nothing else can have
  const report = (error: unknown) => {
    if (dispatchEvent(Object.assign(new Event('vite:preloadError', { cancelable: true }), { payload: error }))) throw error
  }
  return Promise.all(files.map(load))
    .catch(report)
    .then(() => import(chunk).catch(report))
}
