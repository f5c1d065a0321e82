// What the runtime knows of the project. client.go fills it in.

interface Settings {
  base: string
  env: Record<string, unknown>
  react: boolean
  solid: boolean
  status: boolean
}

declare const SETTINGS: Settings

export const settings = SETTINGS

/** server.hmr, as HMR in internal/config/server.go has it. */
interface HmrOptions {
  connect: boolean
  updates: boolean
  overlay: boolean
  protocol: string
  host: string
  port: number
}

// Only a page connects, and each has the tag.
export const hmr = JSON.parse(globalThis.document?.querySelector<HTMLElement>('meta[name="devserver"]')?.dataset['hmr'] ?? '{}') as HmrOptions

/** The server's origin, which is not the page's when another server embeds the app. */
export const origin = new URL(import.meta.url).origin

/** The URL of one of the server's own routes. */
export function route(path: string): string {
  return `${origin}${settings.base}__devserver/${path}`
}

/** The URL of a module's path. */
export function urlOf(path: string): string {
  const [file = '', ...query] = path.split('?')
  return [origin + settings.base + encodeURI(file.slice(1)).replaceAll('#', '%23'), ...query].join('?')
}

export function post(path: string, body: object): Promise<Response> {
  return fetch(route(path), { method: 'POST', body: JSON.stringify(body) })
}
