// The project's plugins once the config is settled. A new helper process makes them again.

import { userConfig } from '../config.ts'
import { basicContext } from './context.ts'
import { callHook, flatten, type Hook, hooksOf } from './hooks.ts'
import { moduleContext } from './modules.ts' // which imports this in turn, since a hook's context runs other hooks
import type { Matcher } from './patterns.ts'
import { resolveConfig } from './resolvedConfig.ts'
import type { Environment, Plugin, ResolvedConfig, Settings } from './types.ts'

export class Container {
  readonly config: ResolvedConfig
  readonly environment: Environment
  /** Members that every context gets, in place of its own: a build's `emitFile`, say. */
  readonly contextExtras: ((plugin: Plugin) => Settings)[] = []
  readonly #hooks = new Map<string, Hook[]>()

  constructor(config: ResolvedConfig, environment: Environment) {
    this.config = config
    this.environment = environment
  }

  /** The hooks of that name, in the order that they run. */
  hooks(name: string): Hook[] {
    const plugins = hooksOfAllEnvironments.has(name) ? this.config.plugins : this.environment.plugins
    if (!this.#hooks.has(name)) this.#hooks.set(name, hooksOf(plugins, name))
    return this.#hooks.get(name) ?? []
  }

  /** Has the hooks read again, since a plugin may change its own. */
  forgetHooks(): void {
    this.#hooks.clear()
  }

  /** Calls one hook, with `extras` added to its context. What it throws names its plugin. */
  call<Result>(hook: Hook, args: unknown[], extras?: object): Promise<Result> {
    const context = {
      ...basicContext(hook.plugin, this.config.logger),
      ...moduleContext(hook.plugin),
      environment: this.environment,
      emitFile: (): string => {
        this.config.logger.warnOnce(`[plugin ${hook.plugin.name}] emitFile has no effect outside a build`)
        return ''
      },
    }
    return callHook(hook, Object.assign(context, ...this.contextExtras.map((of) => of(hook.plugin)), extras), args)
  }

  /** Calls each hook of that name in turn, and returns their results. */
  async run<Result>(name: string, args: unknown[], extras?: object): Promise<Result[]> {
    const results: Result[] = []
    // oxlint-disable-next-line no-await-in-loop -- a hook may rely on those before it
    for (const hook of this.hooks(name)) results.push(await this.call(hook, args, extras))
    return results
  }
}

/** The hooks that `applyToEnvironment` has no say in. */
const hooksOfAllEnvironments = new Set(['configureServer', 'configurePreviewServer', 'transformIndexHtml', 'handleHotUpdate'])

let made: Promise<Container> | undefined

export function container(): Promise<Container> {
  return (made ??= make())
}

async function make(): Promise<Container> {
  const { settings, plugins } = await userConfig()
  const config = resolveConfig(settings, plugins)
  const { logger } = config
  await Promise.all(hooksOf(plugins, 'configResolved').map((hook) => callHook(hook, basicContext(hook.plugin, logger), [config])))

  const mode = config.command === 'serve' ? 'dev' : 'build'
  const environment: Environment = { name: 'client', mode, config, logger, plugins: [], getTopLevelConfig: () => config }
  const applied = config.plugins.map(async (plugin) => {
    const [hook] = hooksOf([plugin], 'applyToEnvironment')
    const answer = hook ? await callHook(hook, plugin, [environment]) : true
    return answer === true ? [plugin] : flatten(answer)
  })
  environment.plugins = (await Promise.all(applied)).flat()
  return new Container(config, environment)
}

const hookNames = `options buildStart resolveId load transform moduleParsed buildEnd closeBundle watchChange closeWatcher
  configureServer configurePreviewServer transformIndexHtml handleHotUpdate hotUpdate buildApp resolveDynamicImport
  outputOptions renderStart banner footer intro outro renderDynamicImport resolveFileUrl resolveImportMeta
  renderChunk augmentChunkHash generateBundle writeBundle renderError`.split(/\s+/)

const patternsOf = (patterns: RegExp[]): object[] => patterns.map(({ source, flags }) => ({ source, flags }))
const describeMatcher = ({ include, exclude }: Matcher): object => ({ include: patternsOf(include), exclude: patternsOf(exclude) })
const describeHook = ({ plugin, stage, id, code }: Hook): object => ({ plugin: plugin.name, stage, id: describeMatcher(id), code: describeMatcher(code) })

/** Tells the server which hooks there are. internal/plugin/hook.go has the same shape. */
export async function listHooks(): Promise<object> {
  const plugins = await container()
  return Object.fromEntries(hookNames.map((name) => [name, plugins.hooks(name).map(describeHook)]))
}

/** Runs a hook whose arguments are plain data, and whose results do not matter. */
export async function runHook({ name, args }: { name: string; args: unknown[] | null }): Promise<void> {
  await (await container()).run(name, args ?? [])
}
