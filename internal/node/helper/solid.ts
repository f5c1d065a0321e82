// JSX through the project's own Solid compiler: Babel for Solid 1, and the
// native compiler for Solid 2. internal/load/solid.go has the same shapes.

import { userConfig } from './config.ts'
import { project, requireFrom } from './project.ts'
import { PlacedError } from './rpc.ts'

interface Request {
  major: number
  tools: Record<string, string>
  file: string
  text: string
  typescript: boolean
  dev: boolean
  hot: boolean
  hydratable: boolean
}

interface SourceMap {
  mappings: string
  names: string[]
}

interface Result {
  code: string
  maps: SourceMap[]
}

interface BabelOptions {
  plugins?: unknown[]
  presets?: unknown[]
  parserOpts?: { plugins?: unknown[] }
}

interface PluginOptions {
  solid?: object
  refresh?: boolean | { granular?: boolean }
  babel?: BabelOptions | ((text: string, file: string, ssr: boolean) => BabelOptions | Promise<BabelOptions>)
}

type Transform = (text: string, options: object) => Promise<{ code: string; map: SourceMap | string | null }>

export async function compileSolid(request: Request): Promise<Result> {
  const { native } = await userConfig()
  const options = (native['vite-plugin-solid'] ?? native['@solidjs/vite-plugin'] ?? {}) as PluginOptions
  try {
    return await (request.major === 1 ? compileSolid1 : compileSolid2)(request, options)
  } catch (error) {
    throw placed(error, request.file)
  }
}

const sample = `import { createSignal } from 'solid-js'
export function Sample(props) {
  const [n, setN] = createSignal(0)
  return <><p class={props.kind} onClick={() => setN(n() + 1)}>{n() ? <Sample {...props} n={n()} /> : 'none'}</p></>
}`

/** Loads the compiler, and runs its common paths once. */
export async function warmSolid(request: Request): Promise<void> {
  await compileSolid({ ...request, text: sample })
}

const tools = new Map<string, unknown>()

function tool<Exports>(request: Request, name: string, subpath = ''): Exports {
  const dir = request.tools[name] ?? ''
  // Only a name goes through the "exports" of a package.
  if (!tools.has(dir + subpath)) tools.set(dir + subpath, requireFrom(dir)(subpath ? name + subpath : dir))
  return tools.get(dir + subpath) as Exports
}

async function pass(result: Result, transform: Transform, options: object): Promise<Result> {
  const { code, map } = await transform(result.code, options)
  if (!map) return result // the pass found nothing to change
  const { mappings, names } = typeof map === 'string' ? (JSON.parse(map) as SourceMap) : map
  return { code, maps: [...result.maps, { mappings, names }] }
}

/** Babel sets a plugin up again unless it gets the very same options object. */
const babelSettings = new Map<string, object>()

function stable(name: string, settings: object): object {
  if (!babelSettings.has(name)) babelSettings.set(name, settings)
  return babelSettings.get(name) ?? settings
}

function compileSolid1(request: Request, options: PluginOptions): Promise<Result> {
  const { hot, hydratable } = request
  // A hot update makes elements anew, so it needs the templates that hydration alone would not.
  const settings = { generate: 'dom', hydratable, ...(hot && { omitServerOnlyTemplates: false }), ...options.solid }
  return babelPass({ code: request.text, maps: [] }, request, options, {
    presets: [[tool(request, 'babel-preset-solid'), stable(`preset ${hot}`, settings)]],
    plugins: hot ? [[tool(request, 'solid-refresh', '/babel'), stable('refresh', { bundler: 'vite' })]] : [],
  })
}

async function babelPass(result: Result, request: Request, { babel }: PluginOptions, own: BabelOptions): Promise<Result> {
  const user = (typeof babel === 'function' ? await babel(request.text, request.file, false) : babel) ?? {}
  const syntax = ['jsx', ...(request.typescript ? ['typescript'] : []), ...(request.major > 1 ? ['decorators'] : [])]
  return pass(result, tool<{ transformAsync: Transform }>(request, '@babel/core').transformAsync, {
    ...user,
    root: project.root,
    filename: request.file,
    configFile: false,
    babelrc: false,
    browserslistConfigFile: false,
    highlightCode: false,
    sourceMaps: true,
    inputSourceMap: false,
    presets: [...(user.presets ?? []), ...(own.presets ?? [])],
    plugins: [...(user.plugins ?? []), ...(own.plugins ?? [])],
    parserOpts: { ...user.parserOpts, plugins: [...(user.parserOpts?.plugins ?? []), ...syntax] },
  })
}

async function compileSolid2(request: Request, options: PluginOptions): Promise<Result> {
  const compiler = tool<Record<'transformAsync' | 'transformRefreshAsync', Transform>>(request, '@solidjs/compiler')
  const { dev, hydratable, file } = request
  const extension = request.typescript ? '.tsx' : '.jsx' // which is how the compiler picks its syntax
  const shared = { filename: file.endsWith(extension) ? file : file + extension, sourceMap: true }
  // The places of elements would be those in the refresh pass's output, not the user's.
  const sourceNames = dev && { components: true, bindings: true, locations: false }
  const settings = { generate: 'dom', hydratable, dev, sourceNames, ...options.solid, ...shared }
  if (typeof settings.sourceNames === 'object') {
    const { components = dev, bindings = dev } = settings.sourceNames
    settings.sourceNames = { components, bindings, locations: false }
  }

  let result: Result = { code: request.text, maps: [] }
  if (request.hot) {
    const granular = typeof options.refresh === 'object' ? (options.refresh.granular ?? true) : true
    const refresh = { bundler: 'vite', importSource: 'solid-js/refresh', fixRender: true, jsx: false, granular }
    result = await pass(result, compiler.transformRefreshAsync, { ...refresh, ...shared })
  }
  if (options.babel) result = await babelPass(result, request, options, {})
  try {
    return await pass(result, compiler.transformAsync, settings)
  } catch (error) {
    await compiler.transformAsync(request.text, settings) // to fail at a place in the user's own text
    throw error
  }
}

/** Both compilers write a place into the message: as "(line:column)", or as a code frame. */
function placed(error: unknown, file: string): unknown {
  if (!(error instanceof Error)) return error
  const [text = '', frame = ''] = error.message.replace(`${file}: `, '').split(/\n+(?=>? +\d+ \|)(.*)/s)
  const message = text.replace(/ \(\d+:\d+\):?\s*$/, '')
  const { loc } = error as { loc?: { line: number; column: number } }
  if (loc) return new PlacedError(message, { line: loc.line, column: loc.column + 1 })
  const [, line, column] = / \((\d+):(\d+)\)$/.exec(text) ?? []
  const [, markedLine, indent] = /^> +(\d+) \|.*\n +\|(\s*)\^/m.exec(frame) ?? []
  return new PlacedError(message, { line: Number(line ?? markedLine ?? 0), column: Number(column ?? indent?.length ?? 0) })
}
