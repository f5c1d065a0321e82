// The time that plugins take. It is measured here, where no call is waiting in a queue.

/** The milliseconds that each plugin has had the helper for. */
export const timeSpent = new Map<string, number>()
const calls = new Map<string, number>()
/** For each module, the last call of each hook that loaded or transformed it. */
const byModule = new Map<string, Map<string, Call>>()

interface Call {
  name: string
  took: number
}

const running = new Set<Call>()
let lastTick = 0

/** Hooks overlap while they wait, so the time that has passed is shared among those that run. */
function tick(): void {
  const now = performance.now()
  const share = (now - lastTick) / running.size
  for (const call of running) {
    call.took += share
    timeSpent.set(call.name, (timeSpent.get(call.name) ?? 0) + share)
  }
  lastTick = now
}

/** Times a call of a plugin's hook, until the function that it returns is called. */
export function startClock(name: string, hook: string, args: unknown[]): () => void {
  const call = { name, took: 0 }
  calls.set(name, (calls.get(name) ?? 0) + 1)
  const id = hook === 'load' ? args[0] : hook === 'transform' && args[1]
  if (typeof id === 'string') byModule.set(id, (byModule.get(id) ?? new Map<string, Call>()).set(`${hook} ${name}`, call))
  tick()
  running.add(call)
  return () => {
    tick()
    running.delete(call)
  }
}

/** internal/plugin/costs.go has the same shape. */
export function pluginCosts(): object {
  const modules = [...byModule].map(([id, last]) => {
    const byPlugin = new Map<string, number>()
    for (const { name, took } of last.values()) byPlugin.set(name, (byPlugin.get(name) ?? 0) + took)
    return [id, Object.fromEntries(byPlugin)] as const
  })
  return { plugins: [...timeSpent].map(([name, took]) => ({ name, took, calls: calls.get(name) })), modules: Object.fromEntries(modules) }
}
