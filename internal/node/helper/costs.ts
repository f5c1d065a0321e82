// The time that plugins and compilers take. It is measured here, where no call is waiting in a queue.

import type { CallBack, Method } from './rpc.ts'

interface Total {
  name: string
  took: number
  calls: number
}

interface Call {
  total: Total
  took: number
}

const [plugins, tools] = [new Map<string, Total>(), new Map<string, Total>()]
/** For each module, the last call of each step that loaded or transformed it. */
const byModule = new Map<string, Map<string, Call>>()
const running = new Set<Call>()
let lastTick = 0

/** Calls overlap while they wait, so the time that has passed is shared among those that run. */
function tick(): void {
  const now = performance.now()
  const share = (now - lastTick) / running.size
  for (const call of running) {
    call.took += share
    call.total.took += share
  }
  lastTick = now
}

function startClock(totals: Map<string, Total>, name: string, step: string, id: unknown): () => void {
  const total = totals.get(name) ?? { name, took: 0, calls: 0 }
  const call = { total, took: 0 }
  totals.set(name, total)
  total.calls++
  if (typeof id === 'string') byModule.set(id, (byModule.get(id) ?? new Map<string, Call>()).set(`${step} ${name}`, call))
  tick()
  running.add(call)
  return () => {
    tick()
    running.delete(call)
  }
}

/** Times a call of a plugin's hook, until the function that it returns is called. */
export function timeHook(plugin: string, hook: string, args: unknown[]): () => void {
  return startClock(plugins, plugin, hook, hook === 'load' ? args[0] : hook === 'transform' && args[1])
}

/** Times each call of a method that compiles a file. */
export function timed<Request extends { file: string }>(name: string, method: (request: Request, callBack: CallBack) => unknown): Method {
  return async (request: Request, callBack) => {
    const stop = startClock(tools, name, 'compile', request.file.replaceAll('\\', '/'))
    try {
      return await method(request, callBack)
    } finally {
      stop()
    }
  }
}

/** The milliseconds that each plugin has had the helper for. */
export function pluginTimes(): object {
  return Object.fromEntries([...plugins.values()].map(({ name, took }) => [name, took]))
}

/** internal/dashboard/slowest.go has the same shape. */
export function costs(): object {
  const modules = [...byModule].map(([id, last]) => {
    const byName = new Map<string, number>()
    for (const { total, took } of last.values()) byName.set(total.name, (byName.get(total.name) ?? 0) + took)
    return [id, Object.fromEntries(byName)] as const
  })
  return { plugins: [...plugins.values(), ...tools.values()], modules: Object.fromEntries(modules) }
}
