// Vite's two functions that strip TypeScript and JSX, done by the server's esbuild.

import { extname } from 'node:path'
import { callServer } from '../rpc.ts'
import type { Settings } from './types.ts'

export async function transformWithEsbuild(code: string, file: string, options: Settings = {}): Promise<object> {
  const extension = extname(file.split('?')[0] ?? '').replace(/^\.[cm]?/, '')
  const loader = options['loader'] ?? (['ts', 'tsx', 'jsx', 'json'].includes(extension) ? extension : 'js')
  const result = await callServer<{ code: string; map: object }>('esbuild', { ...options, code, file, loader })
  return { ...result, warnings: [] }
}

export function transformWithOxc(code: string, file: string, options: { lang?: string; jsx?: string | Settings; define?: object } = {}): Promise<object> {
  const jsx = typeof options.jsx === 'object' ? options.jsx : {}
  const runtime = jsx['runtime'] === 'classic' ? 'transform' : 'automatic'
  return transformWithEsbuild(code, file, {
    loader: options.lang, define: options.define, jsx: options.jsx === 'preserve' ? 'preserve' : runtime,
    jsxImportSource: jsx['importSource'], jsxFactory: jsx['pragma'], jsxFragment: jsx['pragmaFrag'],
  })
}
