// What other plugins find in `config.plugins` in the place of one that the server does natively.

import { babelTransform, type ReactOptions } from './reactBabel.ts'
import type { Plugin } from './types.ts'

const names: Record<string, string[]> = {
  '@vitejs/plugin-react': ['vite:react-babel', 'vite:react-refresh'],
  '@vitejs/plugin-react-swc': ['vite:react-swc:resolve-runtime', 'vite:react-swc'],
  '@vitejs/plugin-react-oxc': ['vite:react-oxc:config', 'vite:react-oxc:refresh-runtime'],
  'vite-plugin-solid': ['solid'],
  '@solidjs/vite-plugin': ['solid'],
  '@tailwindcss/vite': ['@tailwindcss/vite:scan'],
}

export function placeholdersFor(packageName: string, options: unknown): Plugin[] {
  const transform = packageName === '@vitejs/plugin-react' && babelTransform(options as ReactOptions)
  if (transform) return [{ name: 'vite:react-babel', enforce: 'pre', transform }, { name: 'vite:react-refresh', enforce: 'pre' }]
  return (names[packageName] ?? [packageName]).map((name) => (name === 'vite:react-swc' ? { name } : { name, enforce: 'pre' }))
}
