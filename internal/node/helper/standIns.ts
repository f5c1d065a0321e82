// What a config gets when it imports Vite, or a plugin that the server does natively.

export class NativePlugin {
  /** The plugin's package. */
  readonly name: string
  readonly options: unknown

  constructor(name: string, options: unknown) {
    this.name = name
    this.options = options ?? {}
  }
}

const vite = {
  defineConfig: (config: unknown) => config,
}

function standIn(name: string): unknown {
  if (['vite', 'vitest/config', 'devserver'].includes(name)) return vite
  const plugin = (options: unknown): NativePlugin[] => [new NativePlugin(name, options)]
  return Object.assign(plugin, { default: plugin })
}

export function provideStandIns(): void {
  Object.assign(globalThis, { [Symbol.for('devserver.standIn')]: standIn })
}
