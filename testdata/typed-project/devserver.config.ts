// Each @ts-expect-error is itself an error if its line compiles.

import { defineConfig, loadEnv, mergeConfig, type Plugin } from 'devserver'

const stamp: Plugin = {
  name: 'stamp',
  transform: { filter: { id: /\.ts$/ }, handler: (code, id) => `${code}// ${id.length}` },
  configureServer(server) {
    server.middlewares.use('/ping', (request, response) => response.end(request.url))
  },
}

export default defineConfig(({ command, mode }) => ({
  base: './',
  define: { VERSION: JSON.stringify('1') },
  plugins: [stamp, command === 'build' && [Promise.resolve(stamp)], { name: 'inline', enforce: 'pre', load: (id) => (id.endsWith('.x') ? '' : null) }],
  resolve: { alias: [{ find: /^@/, replacement: '/src' }] },
  css: { modules: { localsConvention: 'camelCase' }, preprocessorOptions: { scss: { loadPaths: ['styles'] } } },
  server: {
    port: 3000,
    watch: null,
    proxy: {
      '/auth': loadEnv(mode, '.', '').AUTH,
      '/api': {
        target: 'http://localhost:4000',
        rewrite: (path) => path.slice(4),
        configure: (proxy) => proxy.on('proxyReq', (outgoing) => outgoing.setHeader('x-dev', '1')),
      },
    },
  },
  build: { sourcemap: 'hidden', rollupOptions: { input: { main: 'index.html' }, output: { entryFileNames: 'assets/[name].js' } } },
  test: { environment: 'jsdom' },
  devserver: {
    status: false,
    integrity: true,
    budgets: [{ files: '**/*.js', gzip: '150 kB' }, { initial: 'index.html', raw: 300_000 }],
    i18n: { basePath: 'src/' },
    componentTransforms: [{ transform: './outline.js', imports: ['react'], locals: ['module'] }],
    factoryMethods: ['createClass'],
  },
}))

defineConfig(async () => ({ appType: 'mpa' }))
defineConfig(mergeConfig(defineConfig({ logLevel: 'warn' }), { root: 'app' }))

// @ts-expect-error: a misspelt key
defineConfig({ sever: {} })
// @ts-expect-error: a misspelt key of ours
defineConfig({ devserver: { staus: false } })
// @ts-expect-error: the wrong type
defineConfig({ devserver: { integrity: 'yes' } })
// @ts-expect-error: the wrong type, from a function
defineConfig(() => ({ server: { strictPort: 'yes' } }))
// @ts-expect-error: a budget needs a limit
defineConfig({ devserver: { budgets: [{ files: '*.js' }] } })
// @ts-expect-error: a budget has files or a page
defineConfig({ devserver: { budgets: [{ files: '*.js', initial: 'index.html', raw: 1 }] } })
// @ts-expect-error: there is no library mode
defineConfig({ build: { lib: {} } })
// @ts-expect-error: a plugin is no string
defineConfig({ plugins: ['react'] })
// @ts-expect-error: the function that makes a plugin must be called
defineConfig({ plugins: [() => stamp] })
// @ts-expect-error: there is no such order
defineConfig({ plugins: [{ name: 'inline', enforce: 'first' }] })
