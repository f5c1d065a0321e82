// What other plugins find in `config.plugins` in the place of one that the server does natively.

import type { Plugin } from './types.ts'

const names: Record<string, string[]> = {
  '@vitejs/plugin-react': ['vite:react-babel', 'vite:react-refresh'],
  '@vitejs/plugin-react-swc': ['vite:react-swc:resolve-runtime', 'vite:react-swc'],
  '@vitejs/plugin-react-oxc': ['vite:react-oxc:config', 'vite:react-oxc:refresh-runtime'],
  'vite-plugin-solid': ['solid'],
  '@solidjs/vite-plugin': ['solid'],
  '@tailwindcss/vite': ['@tailwindcss/vite:scan'],
}

export function placeholdersFor(packageName: string): Plugin[] {
  return (names[packageName] ?? [packageName]).map((name) => (name === 'vite:react-swc' ? { name } : { name, enforce: 'pre' }))
}
